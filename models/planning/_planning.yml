groups:
  - name: build
    description: The models that may read the private steps.
    owner: {name: proxfert}

models:
  - name: build_plan
    description: "One row per survey: its hashes, and what of it is due."
  - name: ledger
    description: "One row, written when every mart is built and has passed its checks."
  - name: raw_data
    description: "The first step. It upgrades an older warehouse, and reads files again for what the settings need."
  - name: scratch_removed
    description: "The last step. Scratch is no longer needed, since there is nothing left to retry. It also prints the warnings that need action."
  - name: settings
    description: "The user's settings as one row."
