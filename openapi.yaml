openapi: 3.1.0
info:
  title: Tactus
  version: "1"
  summary: Test synthesis for real-time systems.
  description: |
    Post a **specification** (a network of timed automata) and a **purpose** (what the test should
    reach), and a **job** computes a **strategy**. The strategy gives the tester's next **move**
    after any trace, and the **verdict** on it. A **run** follows one test step by step.

    Times are in the model's own units. They are exact decimals with at most nine places, and may be
    sent as numbers or as strings. Ids are opaque strings. Bodies are read as JSON whatever their
    `Content-Type`, and an unknown key in one is an error. Answers may gain fields in later versions.

    Every error is `application/problem+json` (RFC 9457), with a `detail` that a person can act on.
    Every `GET` route also answers `HEAD`.
servers:
  - url: /
security:
  - {}
  - token: []
tags:
  - name: Specifications
    description: Models of the system under test, in the JSON form or as UPPAAL files.
  - name: Purposes
    description: What a test should reach.
  - name: Editing
    description: Help for editors. Nothing here is stored.
  - name: Jobs
    description: Synthesis, model checks, suites and conformance, in the background.
  - name: Strategies
    description: Finished strategies, which never change, and questions about traces.
  - name: Suites
    description: Sets of strategies that together cover a specification.
  - name: Runs
    description: Tests that the server follows step by step. Each step is stored before its answer.
  - name: Server
    description: Monitoring, and the files that the server carries. None of these needs the token.

paths:
  /v1/specifications:
    post:
      tags: [Specifications]
      operationId: createSpecification
      summary: Store a specification
      description: |
        Checks a specification and stores it. All its faults are reported at once.

        A UPPAAL file can be posted as it is, in any encoding, with its test interface in the query
        string. If both `inputs` and `outputs` are left out, they are inferred and a warning says
        how. A JSON body takes no parameters.
      parameters:
        - name: inputs
          in: query
          description: The channels on which the tester sends, between commas.
          schema: {type: string, examples: ["grasp,release"]}
        - name: outputs
          in: query
          description: The channels that the tester observes, between commas.
          schema: {type: string}
        - name: environment
          in: query
          description: The processes or templates that stand for the tester's side, between commas.
          schema: {type: string}
        - name: values
          in: query
          description: Pairs `CHANNEL=VARIABLE` between commas. The action carries the variable's value.
          schema: {type: string, examples: ["level=adapLevel"]}
        - name: restart
          in: query
          description: The name of one more input, which leads to the initial state.
          schema: {type: string}
        - name: time_unit
          in: query
          description: How long one time unit of the model is.
          schema: {type: string, examples: ["10ms"]}
        - name: unaccepted_inputs
          in: query
          description: How to read an input that a state has no enabled edge for.
          schema: {$ref: "schema/common.schema.json#/$defs/unaccepted_inputs"}
        - name: name
          in: query
          description: The specification's name.
          schema: {type: string}
      requestBody: {$ref: "#/components/requestBodies/Specification"}
      responses:
        "201": {$ref: "#/components/responses/DocumentCreated"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Specifications]
      operationId: listSpecifications
      summary: List specifications
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/search"
      responses:
        "200": {$ref: "#/components/responses/DocumentPage"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/specifications/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Specifications]
      operationId: readSpecification
      summary: Read a specification
      parameters:
        - $ref: "#/components/parameters/form"
      responses:
        "200":
          description: The specification.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Document"
                  - required: [document]
                    properties:
                      document: {$ref: "schema/specification.schema.json#/$defs/specification"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Specifications]
      operationId: deleteSpecification
      summary: Delete a specification
      description: Jobs and strategies that came from it keep their own copy.
      responses:
        "204": {$ref: "#/components/responses/Deleted"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/specifications/{id}/verdict:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      tags: [Specifications]
      operationId: judgeLog
      summary: Judge a log, with no purpose
      description: |
        `pass` if the log conforms, `fail` if it does not, and `inconclusive` after an input that
        the specification does not allow. Nothing is solved or stored, so the model may be of any
        size.
      parameters:
        - $ref: "#/components/parameters/tolerance"
        - $ref: "#/components/parameters/timeUnit"
        - $ref: "#/components/parameters/timeColumn"
        - $ref: "#/components/parameters/delayColumn"
        - $ref: "#/components/parameters/actionColumn"
        - $ref: "#/components/parameters/logUnit"
        - $ref: "#/components/parameters/origin"
        - $ref: "#/components/parameters/ignoreUnknown"
        - $ref: "#/components/parameters/withTrace"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/encoding"
        - name: unaccepted_inputs
          in: query
          description: |
            The reading of inputs that only some possible states accept. Without it, the one that
            the body records, else the specification's, and else `avoid`.
          schema: {enum: [assume, avoid, ignored]}
      requestBody: {$ref: "#/components/requestBodies/Lookup"}
      responses:
        "200":
          description: The judgement.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "schema/judgement.schema.json#/$defs/judgement"
                  - $ref: "#/components/schemas/LogNotes"
        "400": {$ref: "#/components/responses/Unreadable"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/purposes:
    post:
      tags: [Purposes]
      operationId: createPurpose
      summary: Store a purpose
      description: Whether its names fit a specification shows when a job joins the two.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "schema/purpose.schema.json#/$defs/purpose"}
            example: {reach: "Belt.Dest2 && x <= 5"}
      responses:
        "201": {$ref: "#/components/responses/DocumentCreated"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Purposes]
      operationId: listPurposes
      summary: List purposes
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/search"
      responses:
        "200": {$ref: "#/components/responses/DocumentPage"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/purposes/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Purposes]
      operationId: readPurpose
      summary: Read a purpose
      responses:
        "200":
          description: The purpose.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Document"
                  - required: [document]
                    properties:
                      document: {$ref: "schema/purpose.schema.json#/$defs/purpose"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Purposes]
      operationId: deletePurpose
      summary: Delete a purpose
      description: Jobs and strategies that came from it keep their own copy.
      responses:
        "204": {$ref: "#/components/responses/Deleted"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/validate:
    post:
      tags: [Editing]
      operationId: validate
      summary: Find the faults of a specification and a purpose
      description: |
        Makes the checks that a job's submission makes, and explores nothing. Faults are the answer
        here, so they come with status 200. Their pointers start with `/specification` or `/purpose`.
      parameters:
        - $ref: "#/components/parameters/form"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [specification]
              additionalProperties: false
              properties:
                specification: {$ref: "#/components/schemas/GivenSpecification"}
                purpose: {$ref: "#/components/schemas/GivenPurpose"}
      responses:
        "200":
          description: What was found.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Validation"}
        "400": {$ref: "#/components/responses/Unreadable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/outline:
    post:
      tags: [Editing]
      operationId: outline
      summary: List the channels and processes of a UPPAAL file
      description: These are what a test interface is chosen from. One that is given is ignored.
      requestBody: {$ref: "#/components/requestBodies/Specification"}
      responses:
        "200":
          description: The outline.
          content:
            application/json:
              schema: {$ref: "schema/outline.schema.json"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/snapshot:
    post:
      tags: [Editing]
      operationId: snapshot
      summary: See where a specification may be after a trace
      description: Nothing is judged or stored. Use it to step through the trace of a finding.
      parameters:
        - $ref: "#/components/parameters/steps"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [specification, trace]
              additionalProperties: false
              properties:
                specification: {$ref: "#/components/schemas/GivenSpecification"}
                trace: {$ref: "schema/trace.schema.json#/$defs/trace"}
                tolerance: {$ref: "#/components/schemas/Tolerance"}
      responses:
        "200": {$ref: "#/components/responses/Snapshot"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/examples:
    get:
      tags: [Editing]
      operationId: listExamples
      summary: List the bundled examples
      parameters:
        - $ref: "#/components/parameters/search"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of examples, in the order of their ids.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Example"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/examples/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Editing]
      operationId: readExample
      summary: Read a bundled example
      responses:
        "200":
          description: The example, whose `specification` and `purpose` can be posted as they are.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Example"
                  - $ref: "#/components/schemas/Sources"
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs:
    post:
      tags: [Jobs]
      operationId: createJob
      summary: Start a job
      description: |
        With `purpose`, the job synthesizes a strategy. A purpose that cannot be reached is no
        failure: its strategy has `reachable: false`. With `check`, it tests the method's
        assumptions and ends with `findings`. With `cover`, it ends with a `suite`. With `model`,
        it decides whether that conforms to the specification, and ends with `conforms`.

        A job for faults or conformance reads the specification with `avoid` unless it says
        otherwise. It succeeds even if its limits run out: with the suite so far and a `warning`,
        or with `conforms: null` and the `cause`.

        Faulty models, unknown ids, a purpose that does not fit and a model with other inputs or
        outputs than the specification's are refused at once. A job that repeats an earlier one
        gets the same strategy, and waits for no worker: this answer already shows it as
        `succeeded`. Jobs that a stop or a crash left unfinished are queued again at the next start.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [specification]
              additionalProperties: false
              properties:
                specification: {$ref: "#/components/schemas/GivenSpecification"}
                purpose: {$ref: "#/components/schemas/GivenPurpose"}
                check: {type: boolean, description: "Check the specification, in place of a purpose."}
                cover:
                  enum: [edges, locations, faults]
                  description: Cover these, in place of a purpose.
                tolerance:
                  $ref: "#/components/schemas/Tolerance"
                  description: Only for faults. The tests catch them when run with this tolerance.
                model:
                  $ref: "#/components/schemas/GivenSpecification"
                  description: Decide whether this conforms, in place of a purpose.
                conforms:
                  $ref: "#/components/schemas/GivenSpecification"
                  description: Another name for `model`.
                limits: {$ref: "#/components/schemas/Limits"}
            example:
              specification: 3v9k2m7qx0c4hfw8t1ze
              purpose: {sequence: [ship1, end1]}
              limits: {seconds: 30}
      responses:
        "202":
          description: The job is stored and queued.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Jobs]
      operationId: listJobs
      summary: List jobs
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/search"
        - name: status
          in: query
          description: Only the jobs with this status.
          schema: {$ref: "#/components/schemas/JobStatus"}
      responses:
        "200":
          description: A page of jobs, without findings, notes, or the results for faults and conformance.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Job"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Jobs]
      operationId: readJob
      summary: Read a job, or wait for its end
      parameters:
        - name: wait
          in: query
          description: |
            Holds the answer until the job ends, for at most this many seconds and never more than
            300. Look at `status` afterwards: the wait also ends when the server stops.
          schema: {type: number, minimum: 0, default: 0}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Jobs]
      operationId: deleteJob
      summary: Delete a job
      description: A job that has not ended is cancelled first. Its strategy or suite stays.
      responses:
        "204": {$ref: "#/components/responses/Deleted"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      tags: [Jobs]
      operationId: cancelJob
      summary: Cancel a job
      description: A job that has already ended stays as it is.
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/jobs/{id}/sources:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Jobs]
      operationId: readJobSources
      summary: Read the documents that a job works on
      responses:
        "200": {$ref: "#/components/responses/Sources"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/strategies:
    get:
      tags: [Strategies]
      operationId: listStrategies
      summary: List strategies
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/search"
      responses:
        "200":
          description: A page of summaries.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Strategy"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: readStrategy
      summary: Read a strategy's summary
      responses:
        "200":
          description: The summary.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Strategy"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Strategies]
      operationId: deleteStrategy
      summary: Delete a strategy
      description: Its runs go on, but no new one can start.
      responses:
        "204": {$ref: "#/components/responses/Deleted"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409":
          $ref: "#/components/responses/Problem"
          description: The strategy belongs to a suite, and goes when that is deleted.
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/move:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      tags: [Strategies]
      operationId: move
      summary: Get the next move after a trace
      description: |
        Nothing is stored, and the same request always gets the same answer. With an exact tester,
        the `state` of an earlier answer can stand for the trace that led to it.
      parameters:
        - $ref: "#/components/parameters/tolerance"
        - $ref: "#/components/parameters/timeUnit"
        - $ref: "#/components/parameters/timeColumn"
        - $ref: "#/components/parameters/delayColumn"
        - $ref: "#/components/parameters/actionColumn"
        - $ref: "#/components/parameters/logUnit"
        - $ref: "#/components/parameters/origin"
        - $ref: "#/components/parameters/ignoreUnknown"
        - $ref: "#/components/parameters/withTrace"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/encoding"
      requestBody: {$ref: "#/components/requestBodies/Lookup"}
      responses:
        "200":
          description: Where the test stands.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "schema/standing.schema.json#/$defs/standing"
                  - $ref: "#/components/schemas/LogNotes"
        "400": {$ref: "#/components/responses/Unreadable"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/verdict:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      tags: [Strategies]
      operationId: verdict
      summary: Judge a trace
      description: Without a tolerance, the verdict is exact even where the tester is not.
      parameters:
        - $ref: "#/components/parameters/tolerance"
        - $ref: "#/components/parameters/timeUnit"
        - $ref: "#/components/parameters/timeColumn"
        - $ref: "#/components/parameters/delayColumn"
        - $ref: "#/components/parameters/actionColumn"
        - $ref: "#/components/parameters/logUnit"
        - $ref: "#/components/parameters/origin"
        - $ref: "#/components/parameters/ignoreUnknown"
        - $ref: "#/components/parameters/withTrace"
        - $ref: "#/components/parameters/decimal"
        - $ref: "#/components/parameters/encoding"
      requestBody: {$ref: "#/components/requestBodies/Lookup"}
      responses:
        "200":
          description: The judgement.
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "schema/judgement.schema.json#/$defs/judgement"
                  - $ref: "#/components/schemas/LogNotes"
        "400": {$ref: "#/components/responses/Unreadable"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/product:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: readProduct
      summary: View the product of the specification and the purpose
      parameters:
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/viewLimit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/location"
        - $ref: "#/components/parameters/around"
        - $ref: "#/components/parameters/radius"
      responses:
        "200": {$ref: "#/components/responses/Automaton"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/tester:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: readTester
      summary: View the tester, with its edges to Fail
      parameters:
        - $ref: "#/components/parameters/format"
        - $ref: "#/components/parameters/viewLimit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/location"
        - $ref: "#/components/parameters/around"
        - $ref: "#/components/parameters/radius"
      responses:
        "200": {$ref: "#/components/responses/Automaton"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/ranks:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: readRanks
      summary: View the tester's zones by rank
      parameters:
        - $ref: "#/components/parameters/viewLimit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/location"
        - $ref: "#/components/parameters/around"
        - $ref: "#/components/parameters/radius"
      responses:
        "200":
          description: A page of ranked zones.
          content:
            application/json:
              schema: {$ref: "schema/ranks.schema.json#/$defs/ranks"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/rules:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: readRules
      summary: View the move in each location and zone
      parameters:
        - $ref: "#/components/parameters/viewLimit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/location"
        - $ref: "#/components/parameters/around"
        - $ref: "#/components/parameters/radius"
      responses:
        "200":
          description: A page of rules.
          content:
            application/json:
              schema: {$ref: "schema/rules.schema.json#/$defs/rules"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/sources:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: readStrategySources
      summary: Read the documents that a strategy came from
      description: A deleted strategy has none to read, even while its runs go on.
      responses:
        "200": {$ref: "#/components/responses/Sources"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/strategies/{id}/export:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Strategies]
      operationId: exportStrategy
      summary: Export a strategy
      responses:
        "200": {$ref: "#/components/responses/Export"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/suites:
    get:
      tags: [Suites]
      operationId: listSuites
      summary: List suites
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/search"
      responses:
        "200":
          description: A page of suites.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Suite"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/suites/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Suites]
      operationId: readSuite
      summary: Read a suite
      responses:
        "200":
          description: Its strategies and their coverage.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Suite"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Suites]
      operationId: deleteSuite
      summary: Delete a suite and its strategies
      responses:
        "204": {$ref: "#/components/responses/Deleted"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/suites/{id}/export:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Suites]
      operationId: exportSuite
      summary: Export a suite
      parameters:
        - name: version
          in: query
          description: >-
            Of the file. Version 2 stores once what the tests share. Without this, it is 2 for a
            suite for faults and 1 for any other.
          schema: {type: integer, enum: [1, 2]}
      responses:
        "200": {$ref: "#/components/responses/Export"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/imports:
    post:
      tags: [Suites]
      operationId: importTests
      summary: Import an exported strategy or suite
      description: |
        Stores the tests of an exported file under new ids, with no solving. They belong to no job.
        The file holds no purpose, so their `/sources` have none.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ExportedTests"}
      responses:
        "201":
          description: They are stored.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Imported"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/runs:
    post:
      tags: [Runs]
      operationId: createRun
      summary: Start a run
      description: >-
        A run plays a `strategy`. Given a `specification` instead, it is an online run: nothing is
        synthesized, and each move is planned as the run goes. Without a purpose, an online run
        stays `running` for as long as the implementation conforms and there is more to try.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              oneOf: [{required: [strategy]}, {required: [specification]}]
              additionalProperties: false
              properties:
                strategy: {$ref: "#/components/schemas/Id"}
                specification: {$ref: "#/components/schemas/GivenSpecification"}
                purpose: {$ref: "#/components/schemas/GivenPurpose"}
                seed: {$ref: "#/components/schemas/Seed"}
                tolerance: {$ref: "#/components/schemas/Tolerance"}
                attempts: {$ref: "#/components/schemas/Attempts"}
      responses:
        "201":
          description: The run, with its first move.
          headers:
            Location: {$ref: "#/components/headers/Location"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Run"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [Runs]
      operationId: listRuns
      summary: List runs
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/search"
        - name: strategy
          in: query
          description: Only the runs of this strategy.
          schema: {$ref: "#/components/schemas/Id"}
      responses:
        "200":
          description: A page of runs, without their moves and traces.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/ListedRun"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Runs]
      operationId: readRun
      summary: Read a run, with its trace
      responses:
        "200":
          description: The run.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/RunWithTrace"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Runs]
      operationId: deleteRun
      summary: Delete a run
      responses:
        "204": {$ref: "#/components/responses/Deleted"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/steps:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      tags: [Runs]
      operationId: step
      summary: Report a step, and get the next move
      description: |
        Carry out a move like this: let its `delay` pass. If an output comes first, report that,
        with the time that passed. Otherwise send the move's input, if it has one, and report that.

        Repeating the last step gives the same answer again, so it is safe to retry after a lost
        reply. A step that is refused leaves the run as it was.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [step]
              additionalProperties: false
              properties:
                step:
                  type: integer
                  minimum: 0
                  description: This step's index, which is the run's `steps`.
                delay:
                  $ref: "schema/common.schema.json#/$defs/time"
                  description: The time since the step before; 0 if left out.
                at:
                  $ref: "schema/common.schema.json#/$defs/time"
                  description: The time since the start, in place of `delay`.
                action:
                  type: [string, "null"]
                  description: The input sent or the output seen. Left out if only time passed.
            example: {step: 0, delay: 1.5, action: waste}
      responses:
        "200":
          description: The run after the step.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Run"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409":
          $ref: "#/components/responses/Problem"
          description: The index is wrong, a repeated step differs, or the run has its verdict.
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/sources:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Runs]
      operationId: readRunSources
      summary: Read the documents that a run, or its strategy, came from
      responses:
        "200": {$ref: "#/components/responses/Sources"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/snapshot:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Runs]
      operationId: readRunSnapshot
      summary: See where the specification may be in a run
      description: Each request replays the run's steps, and does not hold up the next one.
      parameters:
        - $ref: "#/components/parameters/steps"
      responses:
        "200": {$ref: "#/components/responses/Snapshot"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/simulation:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Runs]
      operationId: simulateRun
      summary: Ask what a correct implementation might do next
      description: >-
        The run does not change. To play it against the simulator, ask with the move's `delay` as
        `wait`; then report the output as the next step, or carry out the move if there is none.
      parameters:
        - name: wait
          in: query
          description: How long to wait for an output, in time units; without end if left out.
          schema: {type: number, minimum: 0}
        - name: seed
          in: query
          description: 1 if left out. The same seed and steps give the same answer.
          schema: {type: integer, minimum: 0, maximum: 4294967295}
      responses:
        "200":
          description: The simulator's answer.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Simulation"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409":
          $ref: "#/components/responses/Problem"
          description: The specification does not allow the run's steps at exactly their times.
        default: {$ref: "#/components/responses/Problem"}

  /healthz:
    get:
      tags: [Server]
      operationId: health
      summary: See that the server answers
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema:
                type: object
                required: [status, version]
                properties:
                  status: {const: ok}
                  version: {type: string}
        default: {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      tags: [Server]
      operationId: metrics
      summary: Read figures for monitoring
      security: []
      responses:
        "200":
          description: Counts of requests, jobs, memory and storage, in Prometheus's text format.
          content:
            text/plain:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.yaml:
    get:
      tags: [Server]
      operationId: openapi
      summary: Read this document
      security: []
      responses:
        "200":
          description: The document.
          content:
            application/yaml:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}
  /schema/{file}:
    parameters:
      - $ref: "#/components/parameters/file"
    get:
      tags: [Server]
      operationId: schema
      summary: Read a JSON Schema
      description: Those that this document refers to, such as `specification.schema.json`.
      security: []
      responses:
        "200":
          description: The schema.
          content:
            application/json:
              schema: {type: object, additionalProperties: true}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /:
    get:
      tags: [Server]
      operationId: console
      summary: Open the web console
      security: []
      responses:
        "200":
          description: The console or, in a build without it, a page that says how to get it.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}
  /console/{file}:
    parameters:
      - $ref: "#/components/parameters/file"
    get:
      tags: [Server]
      operationId: consoleFile
      summary: Read a file of the console
      description: The names of these files may change between versions.
      security: []
      responses:
        "200":
          description: The file.
          content:
            "*/*":
              schema: {type: string}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The value of `TACTUS_TOKEN`, if the server was started with one.

  headers:
    Location:
      description: The path of the new item.
      required: true
      schema: {type: string}

  parameters:
    id:
      name: id
      in: path
      required: true
      schema: {$ref: "#/components/schemas/Id"}
    file:
      name: file
      in: path
      required: true
      schema: {type: string}
    tolerance:
      name: tolerance
      in: query
      description: In time units or as a duration. It comes before the body's.
      schema: {type: string}
    timeUnit:
      name: time_unit
      in: query
      description: How long the model's unit lasts, such as `10ms`, in place of its `time_unit`.
      schema: {type: string}
    timeColumn:
      name: time_column
      in: query
      description: The column or key of a log's times, or a column's number from 1.
      schema: {type: string}
    delayColumn:
      name: delay_column
      in: query
      description: The same for a log that gives the time since the row before.
      schema: {type: string}
    actionColumn:
      name: action_column
      in: query
      description: The same for the actions.
      schema: {type: string}
    logUnit:
      name: log_unit
      in: query
      description: What the log's numbers count, such as `1ms`.
      schema: {type: string}
    origin:
      name: origin
      in: query
      description: When the implementation started, as the log writes times; or `first`.
      schema: {type: string}
    ignoreUnknown:
      name: ignore_unknown
      in: query
      description: Skips the rows whose event is no input or output, and counts them.
      schema: {type: boolean}
    decimal:
      name: decimal
      in: query
      description: The decimal mark, for a log whose numbers leave that open.
      schema: {enum: [auto, point, comma]}
    encoding:
      name: encoding
      in: query
      description: The log's code page, such as `CP1251`, if the names of actions need it.
      schema: {type: string}
    limit:
      name: limit
      in: query
      description: The most items on the page. The server gives at most 1000.
      schema: {type: integer, minimum: 1, default: 100}
    cursor:
      name: cursor
      in: query
      description: The `next` of the page before.
      schema: {type: string}
    order:
      name: order
      in: query
      description: Which items come first.
      schema: {enum: [oldest, newest], default: oldest}
    search:
      name: q
      in: query
      description: |
        Only the items with a name that contains this text, in any letter case. No character is
        special. For a job, a strategy, a suite or a run, each of its `names` is searched.
      schema: {type: string}
    withTrace:
      name: with_trace
      in: query
      description: Adds the log's steps to the answer, as its `trace`.
      schema: {type: boolean}
    form:
      name: form
      in: query
      description: |
        `instantiated` gives the specification in the JSON form, with a UPPAAL file's templates
        instantiated and its layout kept.
      schema: {enum: [original, instantiated], default: original}
    format:
      name: format
      in: query
      description: "`dot` is the language of Graphviz."
      schema: {enum: [json, dot], default: json}
    steps:
      name: steps
      in: query
      description: Follow only this many of the steps; all if left out.
      schema: {type: integer, minimum: 0}
    viewLimit:
      name: limit
      in: query
      description: The most locations or items on the page. Graphviz gets all unless this is given.
      schema: {type: integer, minimum: 1, default: 1000}
    location:
      name: location
      in: query
      description: Only the location with this id.
      schema: {type: string}
    around:
      name: around
      in: query
      description: Only the locations within `radius` edges of the one with this id, nearest first.
      schema: {type: string}
    radius:
      name: radius
      in: query
      description: How far `around` reaches.
      schema: {type: integer, minimum: 0, default: 1}

  requestBodies:
    Specification:
      required: true
      content:
        application/json:
          schema: {$ref: "schema/specification.schema.json#/$defs/specification"}
        application/xml:
          schema: {type: string, description: A UPPAAL file.}
        text/plain:
          schema:
            type: string
            description: A UPPAAL file in the text format of docs/xta.md. Its content tells that.
    Lookup:
      required: true
      description: |
        A trace or a log, in any form of docs/logs.md. The text tells which, whatever its
        `Content-Type` says.
      content:
        text/csv:
          schema: {type: string}
        text/tab-separated-values:
          schema: {type: string}
        application/jsonl:
          schema: {type: string}
        application/json:
          schema:
            anyOf:
              - $ref: "schema/trace.schema.json#/$defs/trace"
              - $ref: "#/components/schemas/SavedTrace"
          example:
            trace: [{delay: 1.5, action: waste}, {delay: 4}]

  responses:
    Problem:
      description: |
        Any other refusal: 400 for a wrong parameter, 401 without the token, 403 for a page from
        another origin, 405 with `Allow`, 413 for a body past the limit, 500 when the disk or the
        database fails, and 503 with `Retry-After` when the server is at a limit or stopping.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unreadable:
      description: The body cannot be read, at `line` and `column`; or a parameter is wrong.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotFound:
      description: There is no such item.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Invalid:
      description: What the body says is wrong, or would cost too much. `errors` lists every fault.
      content:
        application/problem+json:
          schema:
            allOf:
              - $ref: "#/components/schemas/Problem"
              - required: [errors]
    Unavailable:
      description: The queue is full, or the server is at another limit.
      headers:
        Retry-After:
          description: The seconds to wait before trying again.
          required: true
          schema: {type: integer}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Deleted:
      description: It is gone.
    DocumentCreated:
      description: It is stored.
      headers:
        Location: {$ref: "#/components/headers/Location"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Document"}
    DocumentPage:
      description: A page of documents, without their texts.
      content:
        application/json:
          schema:
            type: object
            required: [items, next]
            properties:
              items: {type: array, items: {$ref: "#/components/schemas/Document"}}
              next: {$ref: "#/components/schemas/Next"}
    Job:
      description: The job as it is now.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    Sources:
      description: The documents, as they were posted.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Sources"}
    Automaton:
      description: A page of locations, with their edges.
      content:
        application/json:
          schema: {$ref: "schema/automaton.schema.json#/$defs/automaton_page"}
        text/vnd.graphviz:
          schema: {type: string}
    Snapshot:
      description: The snapshot.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Snapshot"}
    Export:
      description: One versioned file, which `tactus run` plays with no server and no solving.
      content:
        application/json:
          schema: {$ref: "schema/export.schema.json"}

  schemas:
    # The names that generated clients know the schemas' definitions by.
    Network: {$ref: "schema/specification.schema.json#/$defs/network"}
    Uppaal: {$ref: "schema/specification.schema.json#/$defs/uppaal"}
    Specification: {$ref: "schema/specification.schema.json#/$defs/specification"}
    Automaton: {$ref: "schema/specification.schema.json#/$defs/automaton"}
    ModelLocation: {$ref: "schema/specification.schema.json#/$defs/location"}
    ModelEdge: {$ref: "schema/specification.schema.json#/$defs/edge"}
    Purpose: {$ref: "schema/purpose.schema.json#/$defs/purpose"}
    Outline: {$ref: "schema/outline.schema.json"}
    Diagnostic: {$ref: "schema/common.schema.json#/$defs/diagnostic"}
    Finding: {$ref: "schema/findings.schema.json#/$defs/finding"}
    Step: {$ref: "schema/trace.schema.json#/$defs/step"}
    Verdict: {$ref: "schema/judgement.schema.json#/$defs/verdict"}
    Judgement: {$ref: "schema/judgement.schema.json#/$defs/judgement"}
    Allowed: {$ref: "schema/judgement.schema.json#/$defs/allowed"}
    Window: {$ref: "schema/judgement.schema.json#/$defs/window"}
    PossibleState: {$ref: "schema/judgement.schema.json#/$defs/possible_state"}
    Move: {$ref: "schema/standing.schema.json#/$defs/move"}
    Rank: {$ref: "schema/common.schema.json#/$defs/rank"}
    Constraint: {$ref: "schema/common.schema.json#/$defs/constraint"}
    Zone: {$ref: "schema/common.schema.json#/$defs/zone"}
    Tester: {$ref: "schema/automaton.schema.json#/$defs/automaton_page"}
    TesterLocation: {$ref: "schema/automaton.schema.json#/$defs/location"}
    TesterEdge: {$ref: "schema/automaton.schema.json#/$defs/edge"}
    Rule: {$ref: "schema/rules.schema.json#/$defs/rule"}
    Rules: {$ref: "schema/rules.schema.json#/$defs/rules"}
    ExportedTests: {$ref: "schema/export.schema.json"}

    Id:
      type: string
      minLength: 1
    IdOrNull:
      type: [string, "null"]
      minLength: 1
    Next:
      type: [string, "null"]
      description: The `cursor` of the next page; null on the last.
    Timestamp:
      type: string
      format: date-time
    SavedTrace:
      type: object
      description: |
        Other keys are refused, unless there is a `verdict`, as in a run or in the file that
        `tactus run --trace` writes. The `state` of such a result is not read.
      anyOf:
        - required: [trace]
        - required: [state]
      properties:
        trace: {$ref: "schema/trace.schema.json#/$defs/trace"}
        state:
          $ref: "schema/standing.schema.json#/$defs/state"
          description: Where the trace starts, if not at the beginning. Needs an exact tester.
        tolerance: {$ref: "#/components/schemas/Tolerance"}
        attempts: {$ref: "#/components/schemas/Attempts"}
        time_unit: {type: string, description: How long the model's unit lasted.}
        unaccepted_inputs:
          enum: [assume, avoid, ignored]
          description: The reading to judge by. A strategy keeps its own.
    LogNotes:
      type: object
      properties:
        line:
          type: [integer, "null"]
          description: The line of the deciding step, from 1. Only for a table or JSON Lines.
        ignored: {type: integer, description: The rows that `ignore_unknown` skipped.}
        trace:
          $ref: "schema/trace.schema.json#/$defs/trace"
          description: Only with `with_trace`. The steps as they were read, in the model's units.
        warnings:
          type: array
          items: {$ref: "schema/common.schema.json#/$defs/diagnostic"}
    Attempts:
      type: integer
      minimum: 1
      maximum: 1000000
      description: |
        With this, moves try other routes when an output keeps not coming, every wait has an end,
        and the verdict is `inconclusive` after so many attempts in vain. Without it, moves always
        take the best route. See docs/running.md.
    Tolerance:
      anyOf:
        - $ref: "schema/common.schema.json#/$defs/time"
        - type: string
          description: A duration, if the specification has a `time_unit`.
          pattern: "[0-9.] ?(ns|us|µs|ms|s|m|min|h|d)$"
          examples: ["30ms"]
      description: |
        How far each step's time since the start may be off, either way; 0 if left out. The verdict
        is `fail` only if no timing within it conforms, and moves keep clear of a window's edges.
    GivenSpecification:
      description: A specification, or the id of a stored one.
      oneOf:
        - $ref: "#/components/schemas/Id"
        - $ref: "schema/specification.schema.json#/$defs/specification"
    GivenPurpose:
      description: A purpose, or the id of a stored one.
      oneOf:
        - $ref: "#/components/schemas/Id"
        - $ref: "schema/purpose.schema.json#/$defs/purpose"
    Diagnostics:
      type: array
      items: {$ref: "schema/common.schema.json#/$defs/diagnostic"}
    Validation:
      type: object
      required: [valid, errors, warnings]
      properties:
        valid: {type: boolean}
        errors: {$ref: "#/components/schemas/Diagnostics"}
        warnings: {$ref: "#/components/schemas/Diagnostics"}
        specification:
          description: Only with `form=instantiated`. Null if its faults prevent that.
          oneOf:
            - $ref: "#/components/schemas/Network"
            - type: "null"
        wiring:
          description: Likewise.
          oneOf:
            - $ref: "#/components/schemas/Wiring"
            - type: "null"
    Wiring:
      type: object
      description: What the labels of each process stand for, once its parameters have values.
      required: [declared, processes]
      properties:
        declared:
          type: array
          items: {type: string}
          description: The global clocks, variables, constants, channels and functions.
        processes:
          type: array
          description: One for each automaton of the instantiated form.
          items:
            type: object
            required: [name, declared, edges]
            properties:
              name: {type: string}
              declared: {type: array, items: {type: string}, description: Its own names.}
              edges: {type: array, items: {$ref: "#/components/schemas/EdgeWiring"}}
    EdgeWiring:
      type: object
      required: [kind, channel, watchable]
      properties:
        kind:
          enum: [input, output, internal]
          description: As the tester sees it. Internal only if all that the edge may use is hidden.
        channel:
          type: [string, "null"]
          description: Its action or its channel; the array, if it may use several elements of one.
        watchable: {type: boolean, description: A purpose may name `channel` as an action.}
    Problem:
      type: object
      required: [type, title, status, code, detail]
      properties:
        type: {const: "about:blank"}
        title: {type: string, description: The name of the status.}
        status: {type: integer}
        code:
          description: The kind of problem, for programs.
          enum: [unreadable, unauthorized, forbidden, not_found, method_not_allowed, conflict,
                 too_large, unsupported, invalid, model_error, limit, out_of_memory, out_of_time,
                 unavailable, system_error, internal_error]
        detail: {type: string, description: What went wrong and what to do about it.}
        line: {type: integer, description: Where the body stopped being readable.}
        column: {type: integer}
        errors: {$ref: "#/components/schemas/Diagnostics"}
        trace:
          $ref: "schema/trace.schema.json#/$defs/trace"
          description: Leads to the step at which the model breaks a rule, such as a variable's range.
        phase: {type: string, description: The phase in which a job failed.}
    Document:
      type: object
      required: [id, name, created, warnings]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: [string, "null"]}
        created: {$ref: "#/components/schemas/Timestamp"}
        warnings: {$ref: "#/components/schemas/Diagnostics"}
        edition:
          $ref: "schema/common.schema.json#/$defs/edition"
          description: >-
            Only beside a document that was stored under an earlier edition. To post it elsewhere
            with the same meaning, add this to its keys.
    Sources:
      type: object
      required: [specification, purpose]
      properties:
        specification: {$ref: "schema/specification.schema.json#/$defs/specification"}
        purpose:
          description: Null unless it is a synthesis for a purpose.
          oneOf:
            - $ref: "schema/purpose.schema.json#/$defs/purpose"
            - type: "null"
        model:
          $ref: "schema/specification.schema.json#/$defs/specification"
          description: Only of a job for conformance.
        editions:
          description: For each of these that was stored under an earlier edition, that edition.
          type: object
          additionalProperties: {$ref: "schema/common.schema.json#/$defs/edition"}
    Example:
      type: object
      required: [id, name, description, format]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        description: {type: string}
        format: {enum: [json, uppaal]}
    Limits:
      type: object
      description: The server's own limits are the default, and cap these.
      additionalProperties: false
      properties:
        seconds: {type: number, exclusiveMinimum: 0}
        memory_mb: {type: number, exclusiveMinimum: 0}
        tester_clocks:
          type: integer
          minimum: 1
          maximum: 32
          description: The clocks that determinization may give the tester; 8 if left out.
    JobStatus:
      enum: [queued, running, succeeded, failed, cancelled]
    Names:
      type: object
      description: The first 200 bytes of each document's `name`; null where there is none.
      required: [specification, purpose]
      properties:
        specification: {type: [string, "null"]}
        purpose: {type: [string, "null"]}
        model: {type: [string, "null"], description: Only of a job for conformance.}
    Job:
      type: object
      if: {required: [conforms]}
      then: {$ref: "schema/conformance.schema.json"}
      required: [id, kind, status, progress, strategy, suite, reused, error, specification, purpose,
                 names, limits, created, started, finished]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        kind: {enum: [synthesize, check, cover_edges, cover_locations, cover_faults, conformance]}
        status: {$ref: "#/components/schemas/JobStatus"}
        progress:
          type: object
          description: The phase, such as `exploring`, `determinizing` or `solving`, and counts so far.
          required: [phase]
          properties:
            phase: {type: string}
            locations: {type: integer}
            zones: {type: integer}
            losses: {type: integer}
            steps: {type: integer}
            goals: {type: integer, description: "The edges, locations or mutants settled."}
        strategy:
          $ref: "#/components/schemas/IdOrNull"
          description: The result of a synthesis that succeeded.
        suite:
          $ref: "#/components/schemas/IdOrNull"
          description: The result of a cover that succeeded.
        reused: {type: boolean, description: An earlier job had made the strategy.}
        error:
          description: Why it failed.
          oneOf:
            - $ref: "#/components/schemas/Problem"
            - type: "null"
        findings:
          $ref: "schema/findings.schema.json#/$defs/findings/properties/findings"
          description: The result of a check that succeeded.
        notes:
          type: array
          items: {type: string}
          description: What a check could not examine in full, and why.
        faults: {$ref: "schema/suite.schema.json#/properties/faults"}
        warning: {$ref: "schema/suite.schema.json#/properties/warning"}
        tolerance: {type: number, description: "Only for faults, in time units."}
        conforms: {$ref: "schema/conformance.schema.json#/properties/conforms"}
        reason: {$ref: "schema/conformance.schema.json#/properties/reason"}
        cause: {$ref: "schema/conformance.schema.json#/properties/cause"}
        trace: {type: array, items: {$ref: "#/components/schemas/Step"}, description: A trace that does not conform.}
        model:
          $ref: "#/components/schemas/IdOrNull"
          description: Only of a job for conformance. Null if it was given inline.
        specification:
          $ref: "#/components/schemas/IdOrNull"
          description: Null if it was given inline.
        purpose:
          $ref: "#/components/schemas/IdOrNull"
          description: Null if it was given inline, or there is none.
        names: {$ref: "#/components/schemas/Names"}
        limits: {$ref: "#/components/schemas/Limits"}
        created: {$ref: "#/components/schemas/Timestamp"}
        started: {type: [string, "null"], format: date-time}
        finished: {type: [string, "null"], format: date-time}
    Strategy:
      allOf:
        - $ref: "schema/summary.schema.json#/$defs/summary"
        - required: [id, job, suite, names, created]
          properties:
            id: {$ref: "#/components/schemas/Id"}
            names: {$ref: "#/components/schemas/Names"}
            job:
              $ref: "#/components/schemas/IdOrNull"
              description: The job that made it, which may since have been deleted. Null after an import.
            suite:
              $ref: "#/components/schemas/IdOrNull"
              description: The suite that it belongs to.
            created: {$ref: "#/components/schemas/Timestamp"}
    Suite:
      allOf:
        - $ref: "schema/suite.schema.json"
        - required: [id, strategies, job, names, created]
          properties:
            names: {$ref: "#/components/schemas/Names"}
            id: {$ref: "#/components/schemas/Id"}
            strategies: {type: array, items: {$ref: "#/components/schemas/Id"}}
            job:
              $ref: "#/components/schemas/IdOrNull"
              description: The job that made it, which may since have been deleted. Null after an import.
            created: {$ref: "#/components/schemas/Timestamp"}
    Snapshot: {$ref: "schema/snapshot.schema.json"}
    Simulation:
      type: object
      required: [step, output]
      properties:
        step: {type: integer, description: The index of the run's next step.}
        output:
          type: [object, "null"]
          description: Null if the simulator stays silent.
          required: [delay, action]
          properties:
            delay: {type: number}
            action: {type: string}
    Imported:
      type: object
      description: One of the two is null.
      required: [strategy, suite]
      properties:
        strategy: {$ref: "#/components/schemas/IdOrNull"}
        suite: {$ref: "#/components/schemas/IdOrNull"}
    Seed:
      type: integer
      minimum: 0
      maximum: 9007199254740991
      description: Of an online run; 1 if left out. The same seed and steps give the same moves.
    RunHeading:
      type: object
      required: [id, strategy, tolerance, steps]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        strategy:
          $ref: "#/components/schemas/IdOrNull"
          description: Null for an online run, which alone has the next three.
        specification:
          $ref: "#/components/schemas/IdOrNull"
          description: Null if it was given inline.
        purpose: {$ref: "#/components/schemas/IdOrNull"}
        seed: {$ref: "#/components/schemas/Seed"}
        names:
          $ref: "#/components/schemas/Names"
          description: Of an online run, and of any run that is listed or read.
        tolerance: {type: number}
        attempts: {$ref: "#/components/schemas/Attempts"}
        steps: {type: integer, description: The number of steps taken.}
    RunTimes:
      type: object
      required: [created, updated]
      properties:
        created: {$ref: "#/components/schemas/Timestamp"}
        updated: {$ref: "#/components/schemas/Timestamp"}
    ListedRun:
      allOf:
        - $ref: "#/components/schemas/RunHeading"
        - $ref: "#/components/schemas/RunTimes"
        - required: [verdict]
          properties:
            verdict: {$ref: "#/components/schemas/Verdict"}
    RunWithTrace:
      allOf:
        - $ref: "#/components/schemas/Run"
        - $ref: "#/components/schemas/RunTimes"
        - required: [trace]
          properties:
            trace: {$ref: "schema/trace.schema.json#/$defs/trace"}
    Run:
      allOf:
        - $ref: "#/components/schemas/RunHeading"
        - $ref: "schema/standing.schema.json#/$defs/standing"
        - properties:
            coverage:
              type: object
              description: Of an online run, in edges of the specification.
              required: [covered, total]
              properties:
                covered: {type: integer}
                total: {type: integer}
            inputs:
              type: array
              items: {type: string}
              description: Only when an online run is read; with the values that are in sight.
            outputs:
              type: array
              items: {type: string}
              description: Likewise.
