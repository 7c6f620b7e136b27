my_study:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: "{{ env_var('PROXFERT_WAREHOUSE', 'proxfert.duckdb') }}"
      threads: 1
