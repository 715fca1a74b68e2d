apiVersion: 1
providers:
  - name: CloudCT
    folder: CloudCT
    type: file
    options:
      path: /etc/grafana/dashboards
