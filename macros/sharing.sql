{# What may be shared. Each mart has a view in the schema `shared`, in which what `hidden` lists is blank. #}

{#
    For each mart: the tests that blank a row, and those that blank the columns whose names start alike.
    A mart that is not here is not shared. `counts` is one: subtraction among its rows would give blanks back.
#}
{% macro sharing_rules() -%}
    {%- set own, nation = 'survey_id, dimension, category', "survey_id, 'total', 'total'" -%}
    {%- set sides = ['from_survey_id, dimension, from_category', 'to_survey_id, dimension, to_category'] -%}
    {%- set nations = ["from_survey_id, 'total', 'total'", "to_survey_id, 'total', 'total'"] -%}
    {%- set rounds = ['from_survey_id, dimension, category', 'to_survey_id, dimension, category'] -%}
    {%- set crossed = ['from_survey_id, dimension, to_category', 'to_survey_id, dimension, from_category'] -%}
    {%- set found_in = [
        "survey_id, if(category is null, 'total', dimension), coalesce(category, 'total')",
        "from_survey_id, if(category is null, 'total', dimension), coalesce(category, 'total')"
    ] -%}
    {{ return({
        'surveys': {'row': []},
        'method_options': {'row': []},
        'subgroups': {'row': []},
        'absences': {'row': [], 'keys': ['reason']},
        'indices': {'row': [rests_on([own], "'indices'")]},
        'inhibiting_effects': {'row': [rests_on([own], "'indices'")]},
        'targets': {'row': [rests_on([own], "'indices'")]},
        'scenarios': {'row': [rests_on([own], "'indices'"), rests_on([own], "'scenario ' || scenario")]},
        'indicators': {'row': [rests_on([own], "'all'"), rests_on([own], 'indicator')]},
        'method_mix': {'row': [rests_on([own], "'all'"), rests_on([own], "'cpr_' || population")]},
        'age_specific': {
            'row': [rests_on([own], "'all'"), rests_on([own], "'age ' || age_group")],
            'columns': {
                'proportion_married': rests_on([own], "'married ' || age_group"),
                'proportion_exposed': rests_on([own], "'exposed ' || age_group"),
                'cpr_married': rests_on([own], "'use ' || age_group"),
                'marital_fertility': rests_on([own], "'married ' || age_group")
                    ~ ' or ' ~ rests_on([own], "if(age_group = '15-19', 'age 20-24', '')")
            }
        },
        'age_specific_indices': {'row': [rests_on([own], "'indices'"), rests_on([own], "'indices ' || age_group")]},
        'sensitivity': {'row': [rests_on([own], "if(choice = 'interpolated', 'variations', 'indices')")]},
        'decomposition': {'row': [rests_on(sides, "'indices'")]},
        'age_decomposition': {
            'row': [
                rests_on(sides, "if(method is null, 'all', 'indices')"),
                rests_on(sides, "if(method is null, 'age ', 'indices ') || age_group")
            ],
            'columns': {'main_ages': rests_on(sides, "'mean_age_at_birth'")}
        },
        'order_decomposition': {'row': [rests_on(sides, "'all'"), rests_on(sides, "'tfr'")]},
        'family_building': {'row': [rests_on(sides, "'all'"), rests_on(sides, 'indicator')]},
        'component_sensitivity': {'row': [rests_on(sides, "if(choice = 'interpolated', 'variations', 'indices')")]},
        'conclusions': {'row': [rests_on(sides, "'variations'")]},
        'gap_changes': {'row': [rests_on(sides + crossed, "'indices'")]},
        'composition': {'row': [rests_on(rounds + nations, "'indices'"), rests_on(rounds, "'rest'")]},
        'plans': {'row': [
            rests_on([nation], "'indices'"), rests_on([own], "'rest'"),
            "not contains(flags, 'smoothed') and " ~ rests_on([own], "'indices'")
        ]},
        'small_areas': {
            'row': [rests_on([nation], "'all'")],
            'columns': {'direct': "contains(flags, 'no_own_estimate') and direct is not null"},
            'keys': ['region']
        },
        'group_trends': {
            'row': ['collection in (select collection from marts.surveys where ' ~ rests_on([nation], "'indices'") ~ ')']
        },
        'asset_loadings': {'row': [rests_on([nation], "'all'")]},
        'discontinuation': {
            'row': [rests_on([nation], "'all'"), 'cases < ' ~ constant('fewest_in_cell')],
            'columns': {'rate': "reliability = 'low'"},
            'keys': ['reason']
        },
        'measured_effectiveness': {'row': [rests_on([nation], "'all'")]},
        'past_fertility': {'row': [rests_on([nation], "'all'"), "reliability = 'low'"]},
        'data_quality': {'row': [rests_on(found_in, "'indices'")]}
    }) }}
{%- endmacro %}

{# The columns that say what a row is of. Any other is a figure, and is blank in a blank row. #}
{% macro shared_keys() -%}
    {{ return((
        'survey_id country survey_year dimension category_code category method model age_group comparison '
        ~ 'from_survey_id to_survey_id from_year from_category to_category scheme component determinant assumption '
        ~ 'choice indicator label unit base position population contraceptive scenario description plan year '
        ~ 'years_ago target_tfr tf is_lead is_set reliability own_reliability check severity subject asset variable '
        ~ 'from_category_code to_category_code birth_order is_total '
        ~ 'asset_group source collection group_level country_group measure countries abortion_source effectiveness_table'
    ).split()) }}
{%- endmacro %}

{# Each kind of figure: its decimals or its significant digits, the bounds of its interval, and its columns. #}
{% macro shared_units() -%}
    {{ return([
        {'decimals': 3, 'bounds': [0, 1], 'columns': 'cm cc ca ci cs u e share proportion_married proportion_exposed '
            ~ 'cpr cpr_married cpr_now cpr_needed rate failure_rate effectiveness share_of_households'},
        {'decimals': 3, 'bounds': [0, 'null'], 'columns': 'asfr marital_fertility fecundity need_met t_95'},
        {'decimals': 3, 'columns': 'proportional_change decomposition.share loading points'},
        {'decimals': 2, 'bounds': [0, 'null'], 'columns': 'tfr tfr_observed tfr_predicted tfr_now tfr_scenario '
            ~ 'tfr_scenario_lowest tfr_scenario_highest tfr_15_34 from_tfr to_tfr wanted_tfr tf_implied i tar '
            ~ 'births_averted'},
        {'decimals': 2, 'columns': 'births lowest highest lower_95 upper_95 from_births to_births change '
            ~ 'composition_births rate_births t'},
        {'decimals': 1, 'bounds': [0, 100], 'columns': 'percent_reduction'},
        {'decimals': "if(contains(unit, 'share'), 3, 2)", 'columns': 'estimate indicators.lower_95 indicators.upper_95 '
            ~ 'from_estimate to_estimate family_building.change'},
        {'decimals': "if(measure = 'tfr', 2, 3)", 'columns': 'direct small_areas.estimate small_areas.lower_95 '
            ~ 'small_areas.upper_95'},
        {'decimals': "if(starts_with(measure, 'c'), 3, 2)", 'columns': 'first_mean latest_mean mean_change'},
        {'digits': 3, 'decimals': 0, 'bounds': [0, 'null'], 'columns': 'women married_women users more_users '
            ~ 'added_users added_users_lowest added_users_highest women_in_need plans.births plans.births_averted '
            ~ 'episodes cases woman_years'},
        {'digits': 2, 'decimals': 6, 'columns': 'se p_value q_value p'}
    ]) }}
{%- endmacro %}

{% macro rests_on(domains, part) -%}
    {%- for domain in domains -%}
        ({{ domain }}, {{ part }}) in (select (survey_id, dimension, category, part) from sharing.hidden)
        {{- ' or ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{% macro are_few(count) -%}
    coalesce({{ count }} between 1 and in_cell - 1, false)
{%- endmacro %}
