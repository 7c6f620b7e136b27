anchors:
  - &survey_id {name: survey_id, description: "The survey."}
  - &row_number {name: row_number, description: "The row's place among the survey's, from 1."}
  - &kind {name: kind, description: "The kind of file: women, module, other_module (one that gave no variable), households, wealth, places, summary, births, mapping, or women_2 and so on."}
  - &variable {name: variable, description: "The variable, as Stata's recodes spell it."}

sources:
  - name: raw
    description: What `proxfert ingest` lands. A recode's codes are DHS's standard ones.
    tables:
      - name: surveys
        description: "One row per survey, or per country and year of a summary table."
        columns:
          - *survey_id
          - {name: area, description: "What a file covers that is not one national survey."}
          - {name: summary_table, description: "The summary table's name; null for microdata."}
          - {name: first_month, description: "The Gregorian century-month code of the first interview."}
          - {name: last_month, description: "That of the last."}
      - name: files
        description: "One row per survey and file, with the file's name, path and hash."
        columns:
          - *survey_id
          - *kind
          - {name: part, description: "The survey's place in a file that holds several."}
          - {name: read_by_format, description: "The warehouse format of the release that last read the file."}
      - name: places
        description: "One row per survey and cluster of its GPS file, in degrees. Null where the place is not known. Never share it."
        columns: [*survey_id]
      - name: notes
        description: "One row per survey and thing noted while its file was read."
        columns: [*survey_id, *kind]
      - name: variables
        description: "One row per survey and variable looked for, and whether it had values."
        columns: [*survey_id, *kind, *variable]
      - name: value_labels
        description: "One row per survey, variable and labelled code."
        columns: [*survey_id, *variable]
      - name: women
        description: "One row per woman of an individual recode, under DHS's variable names. Licensed microdata."
        columns: [*survey_id, *row_number]
      - name: households
        description: "One row per household of a household recode. Licensed microdata."
        columns: [*survey_id, *row_number]
      - name: wealth
        description: "One row per household of a wealth index file. Licensed microdata."
        columns: [*survey_id, *row_number]
      - name: mapped_surveys
        description: "One row per survey that came through a mapping, with the ages and months that it covers."
        columns: [*survey_id]
      - name: mapped_women
        description: "One row per interviewed woman of a mapped survey, under the mapping's entries. Licensed microdata."
        columns: [*survey_id, *row_number]
      - name: mapped_pregnancies
        description: "One row per ended pregnancy of a mapped survey, under its mother's row_number. Licensed microdata."
        columns: [*survey_id]
      - name: extra_values
        description: "One row per woman and further variable that the settings or the seeds name. Licensed microdata."
        columns: [*survey_id, *row_number, *variable]
      - name: summary_rows
        description: "One row per row of a summary table."
        columns: [*survey_id, *row_number]
  - name: meta
    description: What the last builds did.
    tables:
      - {name: record, description: "One row per survey that is up to date, with the hashes that it was built from."}
