unit_tests:
  - name: terciles_are_weighted_thirds_that_keep_equal_scores_together
    description: >
      Of a weight of 6, the two households with nothing have 3, whose middle lies in the first
      third. The middles of the others are at 3.5 and 5.
    model: stg_asset_terciles
    given:
      - input: ref('stg_asset_points')
        format: sql
        rows: select 'A' as survey_id, unnest(['v119', 'v120']) as variable, 1 as code, 1 as points
      - input: ref('stg_households')
        format: sql
        rows: |
          select 'A' as survey_id, *
          from (values (1, 2, 0, 0), (2, 1, 0, 0), (3, 1, 1, 0), (4, 2, 1, 1)) as t (household, sample_weight, v119, v120)
      - {input: "ref('stg_household_links')", format: sql, rows: "select 'A' as survey_id, unnest([1, 2, 3, 4]) as household, household as row_number"}
      - input: ref('categories')
        format: sql
        rows: select 'asset_tercile' as dimension, unnest([1, 2, 3]) as category_code, category_code::varchar as category
    expect:
      rows:
        - {row_number: 1, asset_tercile: "1"}
        - {row_number: 2, asset_tercile: "1"}
        - {row_number: 3, asset_tercile: "2"}
        - {row_number: 4, asset_tercile: "3"}
