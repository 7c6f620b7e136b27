groups:
  - name: build
    description: The models that may read the private steps.
    owner: {name: proxfert}

models:
  - name: build_plan
    description: "One row per survey and stage."
  - name: fingerprints
    description: "One row per survey and stage, with a hash of all that goes into it."
  - name: ledger
    description: "One row, written when every mart is built and has passed its checks."
  - name: settings
    description: "The user's settings as one row."
