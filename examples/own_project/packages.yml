packages:
  - local: ../..  # A checkout of proxfert.
