site_name: floodfreq
site_description: Flood frequency analysis at several durations, for gauged and ungauged sites
# The site then opens from a folder, with no server and no network.
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
extra_css: [manual.css]
hooks: [docs/hooks.py]
exclude_docs: |
  hooks.py
  __pycache__
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            # The docstrings get their keywords from the options' definitions when they are imported.
            force_inspection: true
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            separate_signature: true
            docstring_section_style: list
            filters: ["!^_"]
nav:
  - Start:
      - index.md
      - install.md
      - which-method.md
  - Tutorials:
      - tutorials/gauge.md
      - tutorials/ungauged.md
      - tutorials/rerun.md
      - tutorials/own-region.md
  - Jobs:
      - jobs/bridge.md
      - jobs/culvert.md
      - jobs/dam.md
      - jobs/short-record.md
      - jobs/cofferdam.md
      - jobs/rating.md
      - jobs/risk.md
  - Methods:
      - design-floods.md
      - own-site.md
      - hydrographs.md
      - reservoirs.md
      - at-site.md
      - record.md
      - peaks-and-trends.md
      - Durations, regions and simulation: methods.md
      - validation.md
      - glossary.md
  - Reference:
      - api.md
      - commands.md
      - study-file.md
      - input.md
      - formats.md
      - layout.md
      - results.md
      - Changelog: changelog.md
  - Coming from:
      - PeakFQ: peakfq.md
      - RMC-BestFit and RMC-RFA: rmc.md
      - pyextremes: pyextremes.md
      - R: r.md
  - Large studies and development:
      - performance.md
      - cluster.md
      - architecture.md
      - extending.md
