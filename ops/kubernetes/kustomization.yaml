# Needs KEDA, an image of your own, and the Secret `askline`. See docs/guides/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: askline
resources: [redis.yaml, postgres.yaml, gateway.yaml, indexer.yaml, stages.yaml, autoscaling.yaml]
images:
  - {name: askline, newName: registry.example/askline, newTag: 0.2.0}
configMapGenerator:
  - name: askline
    literals: [ASKLINE_HOST=0.0.0.0, ASKLINE_METRICS_PORT=9100]
patches:
  - path: pod.patch.yaml
    target: {kind: Deployment, labelSelector: app.kubernetes.io/part-of=askline}
  - path: database.patch.yaml
    target: {kind: Deployment, name: "gateway|indexer|collection-retrieval"}
  - target: {kind: Deployment, name: gateway}
    patch: |
      - {op: replace, path: /spec/template/metadata/annotations/prometheus.io~1port, value: "8000"}
      - {op: replace, path: /spec/template/spec/containers/0/startupProbe/httpGet/port, value: 8000}
      - {op: replace, path: /spec/template/spec/containers/0/livenessProbe/httpGet/port, value: 8000}
