# The World Fertility Survey in Colombia, 1976, in the extract that Germán Rodríguez publishes for teaching.
# docs/mappings.md explains each entry. The extract has no weights, clusters or ids, and no present marital status.
survey:
  id: CO1976
  programme: WFS
  ages: 15-49

women:
  file: cofertx
  weight: 1  # Every woman counts alike.
  interview_date: v007
  birth_date: v008
  residence:
    column: v702
    codes: {urban: 1, rural: 2, unknown: 99}
  first_marriage_date:
    column: m012
    codes: {unknown: 8888}  # No union.

births:  # With no file of their own, they are columns of the women's.
  date:
    column:
      [b012, b022, b032, b042, b052, b062, b072, b082, b092, b102, b112, b122,
       b132, b142, b152, b162, b172, b182, b192, b202, b212, b222, b232, b242]
    codes: {none: 8888}
