# A stage never scales to zero: readiness needs every queue consumed.
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata: {name: redis}
spec:
  secretTargetRef: [{parameter: password, name: askline, key: REDIS_PASSWORD}]
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: question-analysis}
spec:
  scaleTargetRef: {name: question-analysis}
  minReplicaCount: 1
  maxReplicaCount: 16
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:question_analysis", listLength: "20"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:question_analysis:batch", listLength: "20"}
      authenticationRef: {name: redis}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: collection-retrieval}
spec:
  scaleTargetRef: {name: collection-retrieval}
  minReplicaCount: 1
  maxReplicaCount: 16
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:collection_retrieval", listLength: "20"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:collection_retrieval:batch", listLength: "20"}
      authenticationRef: {name: redis}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: web-retrieval}
spec:
  scaleTargetRef: {name: web-retrieval}
  minReplicaCount: 1
  maxReplicaCount: 32
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:web_retrieval", listLength: "2"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:web_retrieval:batch", listLength: "2"}
      authenticationRef: {name: redis}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: biography-classification}
spec:
  scaleTargetRef: {name: biography-classification}
  minReplicaCount: 1
  maxReplicaCount: 8
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:biography_classification", listLength: "10"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:biography_classification:batch", listLength: "10"}
      authenticationRef: {name: redis}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: qplm-annotation}
spec:
  scaleTargetRef: {name: qplm-annotation}
  minReplicaCount: 1
  maxReplicaCount: 16
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:qplm_annotation", listLength: "20"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:qplm_annotation:batch", listLength: "20"}
      authenticationRef: {name: redis}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: snippet-filtering}
spec:
  scaleTargetRef: {name: snippet-filtering}
  minReplicaCount: 1
  maxReplicaCount: 8
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:snippet_filtering", listLength: "40"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:snippet_filtering:batch", listLength: "40"}
      authenticationRef: {name: redis}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: answer-assembly}
spec:
  scaleTargetRef: {name: answer-assembly}
  minReplicaCount: 1
  maxReplicaCount: 64
  triggers:
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:answer_assembly", listLength: "5"}
      authenticationRef: {name: redis}
    - type: redis
      metadata: {address: "redis.askline:6379", listName: "askline:2:queue:answer_assembly:batch", listLength: "5"}
      authenticationRef: {name: redis}
