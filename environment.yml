# conda env create -f environment.yml && conda activate gaitnb
name: gaitnb
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[dev]
