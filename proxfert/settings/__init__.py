"""proxfert.yml: its shape, its checks, and the row that dbt reads."""
