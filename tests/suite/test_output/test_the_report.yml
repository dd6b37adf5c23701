candidate:
  cells: []
  engine: null
  kind: module
  name: lab.py
  versions: {}
departures: []
format: 1
functions:
  astm_d7201_limits:
    advisory: false
    cases: 0
    diagnosis: []
    failed: 0
    failures: []
    highest_grade: null
    min_digits: null
    status: not_offered
    stress_untried: false
    unanswered: 0
  concentration:
    advisory: false
    cases: 341
    diagnosis: []
    failed: 0
    failures: []
    highest_grade: numerical
    min_digits: 15.0
    status: pass
    stress_untried: false
    unanswered: 0
  fiber_density:
    advisory: false
    cases: 368
    diagnosis:
    - blank-over-sample-fields
    failed: 335
    failures:
    - cases: 368
      failed: 335
      faults:
      - effect: Understates the result when the sample has fewer fields than the blank,
          as heavy samples do.
        fix: Divide each count by its own number of fields, then subtract.
        id: blank-over-sample-fields
        seen_in: lab software
        title: The blank is divided by the sample's fields
        topic: arithmetic
        what: The blank's fibers are taken from the sample's before dividing, as if
          both had the same number of fields.
      group: routine
      notes: []
      unanswered: 0
      worst:
      - allowed: 1e-9 relative
        arguments:
        - 100.0
        - 20.0
        - 4.0
        - 100.0
        - 0.00785
        call: fiber_density(100, 20, 4, 100, 0.00785)
        error: 0.03225806451612889
        expected: '631.8471337579617'
        got: '611.4649681528663'
        id: fiber_density-34ba8b8f3b
        probe: check-value
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 0.5
        - 1.0
        - 40.0
        - 1000.0
        - 0.001
        call: fiber_density(0.5, 1, 40, 1000, 0.001)
        error: 86.8695652173913
        expected: '460'
        got: '-39500'
        id: fiber_density-be4e3633ab
        probe: range-end
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 0.5
        - 4.0
        - 21.5
        - 569.0
        - 0.0206
        call: fiber_density(0.5, 4, 21.5, 569, 0.0206)
        error: 61.19647355163729
        expected: '4.23370928387394'
        got: '-254.85436893203882'
        id: fiber_density-3b75ad70b7
        probe: off-round
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 1.0
        - 53.0
        - 9.5
        - 589.0
        - 0.002327
        call: fiber_density(1, 53, 9.5, 589, 0.002327)
        error: 59.55555555555554
        expected: '1.1770057027234082'
        got: '-68.92022281502622'
        id: fiber_density-51246e96a8
        probe: off-round
        question: null
      - allowed: 1e-9 relative (absolute where the value is 0)
        arguments:
        - 1000.0
        - 500.0
        - 40.0
        - 20.0
        - 0.05
        call: fiber_density(1000, 500, 40, 20, 0.05)
        error: 38.4
        expected: '0'
        got: '38.4'
        id: fiber_density-c72b5de3c1
        probe: range-end
        question: null
      - allowed: 1e-9 relative (absolute where the value is 0)
        arguments:
        - 1.0
        - 20.0
        - 5.0
        - 100.0
        - 0.006997
        call: fiber_density(1, 20, 5, 100, 0.006997)
        error: 28.583678719451196
        expected: '0'
        got: '-28.583678719451196'
        id: fiber_density-9b7d77e80f
        probe: blank-equals-sample
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 1.5
        - 5.0
        - 33.5
        - 804.0
        - 0.04306
        call: fiber_density(1.5, 5, 33.5, 804, 0.04306)
        error: 25.774193548387096
        expected: '5.999380709088094'
        got: '-148.62981885740828'
        id: fiber_density-1fedef7dcc
        probe: small-count
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 2.5
        - 20.0
        - 34.5
        - 598.0
        - 0.02581
        call: fiber_density(2.5, 20, 34.5, 598, 0.02581)
        error: 24.771428571428576
        expected: '2.607814502428993'
        got: '-61.99147617202635'
        id: fiber_density-d904ef9ff1
        probe: off-round
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 2.0
        - 25.0
        - 7.0
        - 100.0
        - 0.00754
        call: fiber_density(2, 25, 7, 100, 0.00754)
        error: 21.0
        expected: '1.3262599469496021'
        got: '-26.525198938992045'
        id: fiber_density-656290bc8a
        probe: everyday
        question: null
      - allowed: 1e-9 relative
        arguments:
        - 0.5
        - 4.0
        - 9.0
        - 770.0
        - 0.00547
        call: fiber_density(0.5, 4, 9, 770, 0.00547)
        error: 19.75358166189112
        expected: '20.71511669317885'
        got: '-388.48263254113346'
        id: fiber_density-679435f34b
        probe: off-round
        question: null
    highest_grade: null
    min_digits: 0.0
    status: fail
    stress_untried: false
    unanswered: 0
grade: numerical
hints: {}
particulars: {}
procedure:
  blank:
    origin: method
    place: ''
    value: subtract
  field_area:
    origin: method
    place: ''
    value: 0.00785
  filter_area:
    origin: method
    place: ''
    value: 385
  lod:
    origin: method
    place: ''
    value:
      density: 7
  method:
    origin: method
    place: ''
    value: niosh7400
profiles:
  astm_d7201:
    advisory: false
    functions: 3
    highest_grade: null
    highest_grade_of_offered: null
    min_digits: 0.0
    offered: 2
    passed: 1
    status: failed
published: {}
reasons:
- 'Failed: fiber_density.'
- 'Required by --impl-profile, but not offered: astm_d7201_limits.'
record: null
required_profiles:
- astm_d7201
saved_rows: null
scope:
- 'The result that a client is told was not judged: its blank, limit of detection
  and rounding may still be wrong. To have it judged, offer reported_result.'
short_sheet: false
suggested_procedure: null
suite:
  name: fibercheck
  version: 0.1.0
tables:
  version: '2'
tolerance: 1.0e-09
verdict: fail
