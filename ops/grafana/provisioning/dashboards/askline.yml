apiVersion: 1
providers:
  - name: Askline
    type: file
    options: {path: /etc/grafana/dashboards}
