anchors:
  - &limits
    input: ref('constants')
    format: sql
    rows: select unnest(['fewest_in_subgroup', 'fewest_in_cell']) as name, unnest([25, 10]) as amount
  - &samples {input: "ref('samples')", format: sql, rows: "select unnest(['A', 'B']) as survey_id, true as has_clusters"}
  - &ages {input: "ref('age_groups')", format: sql, rows: "select unnest([15, 20, 25]) as age, age || '-' || (age + 4) as age_group"}
  - &no_ages
    input: ref('est_ages')
    format: sql
    rows: |
      select 0 as domain_id, 0 as age, 0 as women, 0 as women_behind_rate, 0 as married_cases, 0 as exposed_cases,
        0 as married_using_cases, 0 as exposed_using_cases
  - &no_cases {input: "ref('est_indicators')", format: sql, rows: "select 0 as domain_id, '' as measure, 0 as cases"}
  - &no_matches {input: "ref('domain_matches')", format: sql, rows: "select '' as from_survey_id, '' as to_survey_id, 0 as from_domain_id, 0 as to_domain_id"}
  - &rounds {input: "ref('survey_intervals')", format: sql, rows: "select 'A' as from_survey_id, 'B' as to_survey_id, true as is_previous_round"}
  - &no_scenarios {input: "ref('scenario_domains')", format: sql, rows: "select 0 as domain_id, '' as scenario, 0 as like_domain_id"}

models:
  - name: hidden
    description: "One row per domain and part of its figures that could give a respondent away."
  - name: shared_marts
    description: "One row per mart: whether it may be shared. It also makes the views of the schema `shared`."

unit_tests:
  - name: a_hidden_subgroup_takes_the_next_smallest_along_and_hides_the_next_rounds_timing
    description: >
      Hamlet has enough women, but one cluster, so South goes too. The two faiths of 20 women hide each other.
      South is spelt otherwise in the next round, whose variations rest on it.
    model: hidden
    given:
      - input: ref('domain_quality')
        format: sql
        rows: |
          from (values
            (1, 'A', 'total', 'total', 1000, 20),
            (2, 'A', 'region', 'North', 600, 12), (3, 'A', 'region', 'South', 340, 7), (4, 'A', 'region', 'Hamlet', 60, 1),
            (5, 'A', 'faith', 'most', 960, 20), (6, 'A', 'faith', 'one', 20, 5), (7, 'A', 'faith', 'other', 20, 5),
            (8, 'B', 'region', 'SOUTH', 500, 9)
          ) as t (domain_id, survey_id, dimension, category, women, clusters)
      - {input: "ref('domain_matches')", format: sql, rows: "select 'A' as from_survey_id, 'B' as to_survey_id, 3 as from_domain_id, 8 as to_domain_id"}
      - *limits
      - *samples
      - *ages
      - *no_ages
      - *no_cases
      - *rounds
      - *no_scenarios
    expect:
      format: sql
      rows: |
        select 'A' as survey_id, dimension, category, unnest(['all', 'indices', 'variations']) as part
        from (values ('region', 'Hamlet'), ('region', 'South'), ('region', 'SOUTH'), ('faith', 'one'), ('faith', 'other'))
          as t (dimension, category)
        union all select 'A', unnest(['region', 'faith']), 'rest', 'rest'
        union all select 'B', 'region', 'SOUTH', 'variations'

  - name: a_few_married_women_a_few_in_no_category_and_a_thin_age_group
    description: >
      Three married students hide their indices, and the next smallest goes whole. Two women with no residence hide
      only the row of their own, and the exact counts. A lone thin age group takes the next thinnest along.
    model: hidden
    given:
      - input: ref('domain_quality')
        format: sql
        rows: |
          select *, 'A' as survey_id, 9 as clusters from (values
            (1, 'total', 'total', 1000), (2, 'work', 'student', 100), (3, 'work', 'farmer', 300), (4, 'work', 'trader', 600),
            (5, 'residence', 'urban', 998)
          ) as t (domain_id, dimension, category, women)
      - input: ref('est_indicators')
        format: sql
        rows: select unnest([1, 2, 3, 4, 5]) as domain_id, 'cpr_married' as measure, unnest([603, 3, 200, 400, 602]) as cases
      - input: ref('est_ages')
        format: sql
        rows: |
          select 4 as domain_id, unnest([15, 20, 25]) as age, unnest([500, 5, 95]) as women, women as women_behind_rate,
            0 as married_cases, 0 as exposed_cases, 0 as married_using_cases, 0 as exposed_using_cases
      - *limits
      - *samples
      - *ages
      - *no_matches
      - *rounds
      - *no_scenarios
    expect:
      format: sql
      rows: |
        select 'A' as survey_id, 'work' as dimension, 'student' as category, unnest(['indices', 'variations', 'cpr_married']) as part
        union all select 'A', 'work', 'farmer', unnest(['all', 'indices', 'variations'])
        union all select 'A', 'work', 'trader', unnest(['age 20-24', 'age 25-29', 'indices 20-24', 'indices 25-29'])
        union all select 'A', 'work', 'trader', unnest(['mean_age_at_birth', 'indices weighting'])
        union all select 'A', 'residence', 'urban', 'exact counts'
        union all select 'A', unnest(['work', 'residence']), 'rest', 'rest'
