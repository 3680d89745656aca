version: 1
beam:
  pattern_file: pattern.csv
strip:
  slots: 1
terminals:
  file: terminals.csv
receiver:
  rates: rates.csv
adapt: true
