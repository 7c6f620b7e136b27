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
    planning: {+schema: meta}
    staging: {+schema: staging}
    facts: {+schema: facts}
    counts: {+schema: counts}
    replicates: {+schema: scratch, +group: build, +access: private}
    estimates: {+schema: estimates, +access: private}
    quality: {+schema: quality}
    marts: {+schema: marts}
    sharing: {+schema: sharing}
