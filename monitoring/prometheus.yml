global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # On a cluster, list every TaskManager here.
  - job_name: cloudct
    static_configs:
      - targets: ["127.0.0.1:9464"]
  # Remove the forecast job or the archive if it runs nowhere, or an alert asks for it.
  - job_name: cloudct-forecast
    static_configs:
      - targets: ["127.0.0.1:9465"]
  - job_name: cloudct-archive
    static_configs:
      - targets: ["127.0.0.1:9466"]
  - job_name: cloudct-ingest
    static_configs:
      - targets: ["127.0.0.1:9467"]
