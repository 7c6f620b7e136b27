models:
  - name: comparison_findings
    description: "Categories that have no match in a survey that they are compared with, and comparisons whose two sides took abortion from different sources."
  - name: dhs_findings
    description: "What each DHS file lacks, and what was assumed in its place, in the names of its own variables."
  - name: expectation_findings
    description: "Great Expectations over the marts."
  - name: setting_findings
    description: "Settings that apply to nothing, as a misspelt survey id or region does."
  - name: survey_findings
    description: "What was noted of each survey, and what was assumed."
