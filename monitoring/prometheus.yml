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
  - job_name: cloudct-forecast
    static_configs:
      - targets: ["127.0.0.1:9465"]
