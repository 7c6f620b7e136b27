name: my_study
profile: my_study
config-version: 2

flags:
  send_anonymous_usage_stats: false

models:
  my_study:
    +materialized: table
