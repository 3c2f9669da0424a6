# promtool test rules alerts.test.yml

rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy installation with some noise raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="pforte", instance="a"}', values: "1x5 0 1x30" }
      - { series: 'up{job="other", instance="x"}', values: "0x36" }
      - { series: 'database_up{job="pforte", instance="a"}', values: "1x36" }
      - { series: 'http_requests_total{job="pforte", method="GET", route="/login", status="200"}', values: "0+200x36" }
      - { series: 'http_requests_total{job="pforte", method="GET", route="/login", status="503"}', values: "0+1x36" }
      - { series: 'http_requests_total{job="pforte", method="GET", route="/contact", status="503"}', values: "0 1x35" }
      - { series: 'http_request_duration_seconds_bucket{job="pforte", le="0.5"}', values: "0+99x36" }
      - { series: 'http_request_duration_seconds_bucket{job="pforte", le="4"}', values: "0+100x36" }
      - { series: 'http_request_duration_seconds_bucket{job="pforte", le="+Inf"}', values: "0+100x36" }
      - { series: 'hash_refused_total{job="pforte", instance="a"}', values: "0x5 40x30" }
      # One greylisted message.
      - { series: 'mail_oldest_waiting_seconds{job="pforte", instance="a"}', values: "0+60x11 0x24" }
      - { series: 'mail_backlog{job="pforte", state="failed"}', values: "1x36" }
      - { series: 'mail_backlog{job="pforte", state="unrenderable"}', values: "0x36" }
      - { series: 'email_failed_total{job="pforte"}', values: "0x5 1x30" }
      - { series: 'login_failure_total{job="pforte"}', values: "0+20x36" }
      - { series: 'login_success_total{job="pforte"}', values: "0+200x36" }
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[35m])
        eval_time: 35m
        exp_samples: []

  - name: one node is down, and another has lost the database
    interval: 1m
    input_series:
      - { series: 'up{job="pforte", instance="a"}', values: "1 0x5" }
      - { series: 'up{job="pforte", instance="b"}', values: "1x6" }
      - { series: 'database_up{job="pforte", instance="b"}', values: "1 0x5" }
    alert_rule_test:
      - alertname: PforteDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: critical, job: pforte, instance: a }
            exp_annotations: { summary: "A Pforte process does not answer, or none is scraped." }
      - alertname: PforteDatabaseAway
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, job: pforte, instance: b }
            exp_annotations: { summary: b cannot reach the database. }

  - name: nothing is scraped
    interval: 1m
    alert_rule_test:
      - alertname: PforteDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: critical, job: pforte }
            exp_annotations: { summary: "A Pforte process does not answer, or none is scraped." }

  - name: one route fails among many session checks
    interval: 1m
    input_series:
      - { series: 'http_requests_total{job="pforte", method="GET", route="/v1/forward-auth", status="200"}', values: "0+5000x20" }
      - { series: 'http_requests_total{job="pforte", method="POST", route="/v1/auth/register", status="503"}', values: "0+2x20" }
    alert_rule_test:
      - { alertname: PforteServerErrors, eval_time: 15m, exp_alerts: [] }
      - alertname: PforteRouteFails
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, method: POST, route: /v1/auth/register }
            exp_annotations: { summary: Over 25% of POST /v1/auth/register fail. }

  - name: a flood of guesses
    interval: 1m
    input_series:
      - { series: 'http_requests_total{job="pforte", status="401"}', values: "0+900x20" }
      - { series: 'http_requests_total{job="pforte", status="503"}', values: "0+100x20" }
      - { series: 'http_request_duration_seconds_bucket{job="pforte", le="1"}', values: "0+500x20" }
      - { series: 'http_request_duration_seconds_bucket{job="pforte", le="4"}', values: "0+1000x20" }
      - { series: 'http_request_duration_seconds_bucket{job="pforte", le="+Inf"}', values: "0+1000x20" }
      - { series: 'hash_refused_total{job="pforte", instance="a"}', values: "0+100x20" }
      - { series: 'login_failure_total{job="pforte"}', values: "0+900x20" }
      - { series: 'login_success_total{job="pforte"}', values: "0+10x20" }
    alert_rule_test:
      - alertname: PforteServerErrors
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: Over 2% of requests fail. The log gives the cause. }
      - alertname: PforteSlow
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: Over 5% of requests take more than a second. }
      - alertname: PforteHashingFull
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations: { summary: "a gets more passwords than it can hash, and answers 503." }
      - alertname: PforteGuessing
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "Over 12 sign-ins a minute fail, and more than succeed. See /admin/audit." }

  - name: trouble with mail raises each alert once, however many nodes report it
    interval: 1m
    input_series:
      - { series: 'mail_oldest_waiting_seconds{job="pforte", instance="a"}', values: "0+60x20" }
      - { series: 'mail_oldest_waiting_seconds{job="pforte", instance="b"}', values: "0+60x20" }
      - { series: 'mail_backlog{job="pforte", instance="a", state="unrenderable"}', values: "1x20" }
      - { series: 'mail_backlog{job="pforte", instance="b", state="unrenderable"}', values: "1x20" }
      - { series: 'email_failed_total{job="pforte", instance="a"}', values: "0x5 3x14" }
      - { series: 'email_failed_total{job="pforte", instance="b"}', values: "0x5 3x14" }
    alert_rule_test:
      - alertname: PforteMailStuck
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: Mail is not going out. See "Mail outage" in docs/runbooks.md. }
      - alertname: PforteMailFailing
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: Five or more mails failed in 30 minutes. /admin/mail gives the causes. }
      - alertname: PforteMailUnrenderable
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: A template or key is broken. /admin/mail names it. }
