# Follows pyproject.toml; tests/project/test_packaging.py keeps the two in step.
name: fairnb
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipykernel!=7.0.0
  - ipywidgets>=7.7.1,!=8.0.*
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - networkx>=3.3
  - numpy>=1.26
  - openpyxl>=3.1,<3.2
  - pillow>=10.1
  - psutil>=5.9.4
  - scipy>=1.13
  - sympy>=1.13
  - pip
  - pip:
      - --editable .
