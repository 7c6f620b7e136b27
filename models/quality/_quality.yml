models:
  - name: area_findings
    description: "Clusters that are in no district, and districts that could not be smoothed or planned for."
  - name: comparison_findings
    description: "Categories with no match, comparisons whose sides took abortion or i from different sources, and surveys that trends step over."
  - name: dimension_findings
    description: "Dimensions that a survey has no figures by, and settings on categories that apply to none."
  - name: expectation_findings
    description: "Great Expectations over the marts."
  - name: file_findings
    description: "What each file of women lacks, and what was assumed in its place, in the names of its own variables."
  - name: history_findings
    description: "How far the calendar and the birth histories can be trusted."
  - name: index_findings
    description: "Why an index is null for a whole survey, and what is known of abortion and was not used."
  - name: selection_findings
    description: "Files and dimensions that hold only some kinds of women, and which figures they lose by that."
  - name: setting_findings
    description: "Settings that apply to nothing, as a misspelt survey id or region does."
  - name: survey_findings
    description: "What was noted of each survey, and what was assumed."
