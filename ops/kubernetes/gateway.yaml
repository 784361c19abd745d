apiVersion: apps/v1
kind: Deployment
metadata: {name: gateway, labels: {app.kubernetes.io/part-of: askline}}
spec:
  replicas: 2
  selector: {matchLabels: {app: gateway}}
  template:
    metadata: {labels: {app: gateway}}
    spec:
      containers:
        - name: askline
          image: askline
          command: [askline, gateway]
          env:
            - name: ASKLINE_API_KEYS
              valueFrom: {secretKeyRef: {name: askline, key: ASKLINE_API_KEYS}}
          # Not /readyz: while a stage restarts, the gateway should go on accepting.
          readinessProbe: {httpGet: {path: /healthz, port: 8000}, periodSeconds: 5}
          resources: {requests: {cpu: 500m, memory: 300Mi}}
---
apiVersion: v1
kind: Service
metadata: {name: gateway}
spec:
  selector: {app: gateway}
  ports: [{name: http, port: 8000}]
