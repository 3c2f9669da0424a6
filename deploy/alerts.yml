# Prometheus rules for one installation, whose processes are all scraped as job="pforte".
# After a change: promtool test rules alerts.test.yml

groups:
  - name: pforte
    rules:
      - alert: PforteDown
        expr: up{job="pforte"} == 0 or absent(up{job="pforte"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A Pforte process does not answer, or none is scraped.

      - alert: PforteDatabaseAway
        expr: database_up{job="pforte"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot reach the database."

      - alert: PforteServerErrors
        expr: |
          sum(rate(http_requests_total{job="pforte", status=~"5.."}[5m]))
            / sum(rate(http_requests_total{job="pforte"}[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Over 2% of requests fail. The log gives the cause.

      # Session checks can outnumber sign-ins so far that the share above misses a captcha outage.
      - alert: PforteRouteFails
        expr: |
          sum by (method, route) (rate(http_requests_total{job="pforte", status=~"5.."}[10m]))
            / sum by (method, route) (rate(http_requests_total{job="pforte"}[10m])) > 0.25
          and sum by (method, route) (increase(http_requests_total{job="pforte", status=~"5.."}[10m])) >= 5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Over 25% of {{ $labels.method }} {{ $labels.route }} fail."

      - alert: PforteSlow
        expr: |
          histogram_quantile(0.95,
            sum by (le) (rate(http_request_duration_seconds_bucket{job="pforte"}[5m]))) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of requests take more than a second.

      - alert: PforteHashingFull
        expr: sum by (instance) (rate(hash_refused_total{job="pforte"}[2m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} gets more passwords than it can hash, and answers 503."

      # Every node reports the whole database's backlog, hence max. Together the two times
      # outlast the 11 minutes in which one refused message is tried again.
      - alert: PforteMailStuck
        expr: max(mail_oldest_waiting_seconds{job="pforte"}) > 120
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Mail is not going out. See "Mail outage" in docs/runbooks.md.

      - alert: PforteMailFailing
        expr: sum(increase(email_failed_total{job="pforte"}[30m])) >= 5
        labels: { severity: warning }
        annotations:
          summary: Five or more mails failed in 30 minutes. /admin/mail gives the causes.

      - alert: PforteMailUnrenderable
        expr: max(mail_backlog{job="pforte", state="unrenderable"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A template or key is broken. /admin/mail names it.

      - alert: PforteGuessing
        expr: |
          sum(rate(login_failure_total{job="pforte"}[10m])) > 0.2
          and sum(rate(login_failure_total{job="pforte"}[10m])) > sum(rate(login_success_total{job="pforte"}[10m]))
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 12 sign-ins a minute fail, and more than succeed. See /admin/audit.
