# Needs KEDA, an image of your own, and the Secret `askline`. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: askline
resources: [redis.yaml, gateway.yaml, indexer.yaml, stages.yaml, autoscaling.yaml]
images:
  - {name: askline, newName: registry.example/askline, newTag: 0.1.0}
configMapGenerator:
  - name: askline
    literals: [ASKLINE_HOME=/data, ASKLINE_HOST=0.0.0.0, ASKLINE_METRICS_PORT=9100]
patches:
  - path: pod.patch.yaml
    target: {kind: Deployment, labelSelector: app.kubernetes.io/part-of=askline}
  - target: {kind: Deployment, name: gateway}
    patch: |
      - {op: replace, path: /spec/template/metadata/annotations/prometheus.io~1port, value: "8000"}
      - {op: replace, path: /spec/template/spec/containers/0/startupProbe/httpGet/port, value: 8000}
      - {op: replace, path: /spec/template/spec/containers/0/livenessProbe/httpGet/port, value: 8000}
  - target: {kind: Deployment, name: indexer}
    patch: |
      - {op: test, path: /spec/template/spec/volumes/0/name, value: data}
      - op: replace
        path: /spec/template/spec/volumes/0
        value: {name: data, persistentVolumeClaim: {claimName: collections}}
