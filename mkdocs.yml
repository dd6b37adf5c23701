# `python -m docs.builder` fills docs_dir from docs/. Run it before mkdocs.
site_name: fibercheck
site_description: Conformance suite and audit for asbestos fiber-count statistics
docs_dir: build/docs
copyright: fibercheck is not endorsed by the paper's authors or by any standards body, and it accredits no one.

theme:
  name: material
  font: false # web fonts would come from another host
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features:
    - content.code.copy
    - navigation.footer
    - navigation.tabs
    - navigation.top
    - search.highlight
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: { icon: material/weather-night, name: Switch to dark mode }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: { icon: material/weather-sunny, name: Switch to light mode }

extra_css:
  - assets/katex/katex.min.css
  - assets/theme.css
  - assets/components.css
  - calculator/calculator.css
extra_javascript:
  - assets/katex/katex.min.js
  - assets/math.js

markdown_extensions:
  - admonition
  - attr_list
  - def_list
  - md_in_html
  - tables
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.details
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.tabbed: { alternate_style: true }

plugins:
  - search
  - literate-nav
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 3
            members_order: source
            separate_signature: true
            show_root_toc_entry: false
            show_source: false
            show_symbol_type_heading: false
            docstring_section_style: list

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

not_in_nav: |
  results/libraries/

nav:
  - Home:
      - fibercheck: index.md
      - Start here: start.md
  - Check a file: check/index.md
  - Judge:
      - Overview: judge/index.md
      - The procedure: judge/procedure.md
      - A spreadsheet: judge/spreadsheet.md
      - A closed system: judge/closed-system.md
      - Python: judge/python.md
      - Other languages: judge/other-languages.md
      - Windows and other projects: judge/environments.md
  - Audit:
      - Audit a sheet: audit/sheets.md
      - Files and limits: audit/files.md
      - What is checked: audit/checks.md
      - Reports: audit/output.md
      - One sample: audit/calc.md
      - Your own s: audit/precision.md
  - Calculator: calculator/index.md
  - Method:
      - The method: method/index.md
      - Derivation: method/derivation.md
      - Figures: method/figures.md
      - Where it is safe: method/safe-regions.md
      - Estimating s: method/precision.md
      - Reproduction: method/reproduction.md
  - Standards: standards/ # its SUMMARY.md lists the pages
  - Results:
      - Libraries: results/index.md
      - Fault catalogue: results/faults.md
      - Mutation testing: results/mutation.md
      - Certified tables: results/certification.md
  - Reference:
      - Glossary: reference/glossary.md
      - The contract: reference/contract.md
      - Grades: reference/grades.md
      - Command line: reference/cli.md
      - Special cases of the audit: reference/audit-cases.md
      - File formats: reference/formats.md
      - Golden tables: reference/tables.md
      - Python API: reference/api.md
      - Benchmarks: reference/benchmarks.md
      - Architecture: reference/architecture.md
      - Building this site: reference/site.md
