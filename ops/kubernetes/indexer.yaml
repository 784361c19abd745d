apiVersion: apps/v1
kind: Deployment
metadata: {name: indexer, labels: {app.kubernetes.io/part-of: askline}}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector: {matchLabels: {app: indexer}}
  template:
    metadata: {labels: {app: indexer}}
    spec:
      containers:
        - name: askline
          image: askline
          command: [askline, worker, indexer]
          resources: {requests: {cpu: 500m, memory: 600Mi}}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: collections}
spec:
  accessModes: [ReadWriteOnce]
  resources: {requests: {storage: 20Gi}}
