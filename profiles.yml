proxfert:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: ":memory:"
      database: warehouse
      schema: main
      threads: 1  # DuckDB spreads each query over the cores itself. `proxfert build` takes 2.
      attach:
        - path: "{{ env_var('PROXFERT_WAREHOUSE', 'proxfert.duckdb') }}"
          alias: warehouse
          options:
            storage_version: v1.0.0  # BI drivers lag behind DuckDB.
      settings:
        search_path: warehouse.main
      config_options:
        memory_limit: "{{ env_var('PROXFERT_MEMORY', '1100MB') }}"
        temp_directory: "{{ env_var('PROXFERT_WAREHOUSE', 'proxfert.duckdb') }}.spill"
        fsync_mode: "{{ env_var('PROXFERT_FSYNC', 'standard') }}"
        checkpoint_threshold: 256MB  # Each checkpoint writes the tables' last blocks again.
        allocator_flush_threshold: 4GB  # Memory that one step frees serves the next, within the limit.
        allocator_bulk_deallocation_flush_threshold: 4GB
        preserve_insertion_order: false
        autoinstall_known_extensions: false
