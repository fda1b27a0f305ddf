# conda env create --file envs/floodfreq.yaml
name: floodfreq
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable ..
