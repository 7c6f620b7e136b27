name: proxfert
profile: proxfert
config-version: 2
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

# Settings go in proxfert.yml or in --vars. A `vars:` block here is not read.

on-run-start:
  - "{{ proxfert.prepare_warehouse() }}"

seeds:
  proxfert:
    +schema: seeds
    +full_refresh: true

# docs/architecture.md explains the layers. A model of your own needs no config: it becomes a table.
models:
  proxfert:
    +materialized: table
    +access: public
    planning: {+materialized: step, +schema: meta}
    staging: {+materialized: step, +schema: staging}
    facts: {+materialized: step, +schema: facts}
    counts: {+materialized: step, +schema: counts}
    replicates:
      +schema: scratch
      +database: "{{ env_var('PROXFERT_SCRATCH_DATABASE', target.database) }}"
      +group: build
      +access: private
      +materialized: replicate_step
    estimates:
      +materialized: step
      +schema: estimates
      +access: private
    quality: {+materialized: step, +schema: quality}
    marts: {+schema: marts}
