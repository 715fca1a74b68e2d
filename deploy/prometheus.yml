# monitoring/prometheus.yml, with the names that Compose gives the containers.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: cloudct
    dns_sd_configs:
      - names: [taskmanager]
        type: A
        port: 9464
  - job_name: cloudct-forecast
    static_configs:
      - targets: ["forecast:9465"]
  - job_name: cloudct-archive
    static_configs:
      - targets: ["archive:9466"]
