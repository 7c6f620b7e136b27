select * from {{ ref('group_tests') }}
