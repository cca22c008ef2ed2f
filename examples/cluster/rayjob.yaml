# The default sweep on an autoscaling cluster, which ends with the job. Push the Dockerfile's image
# to your registry, name it below, and `kubectl apply -f` this file.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: twingreedy-results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 10Gi}
---
apiVersion: ray.io/v1
kind: RayJob
metadata:
  name: twingreedy-sweep
spec:
  entrypoint: twingreedy sweep ray.address=auto workers=32 output=/results/default
  backoffLimit: 2  # a new attempt resumes from the rows on the volume
  shutdownAfterJobFinishes: true
  rayClusterSpec:
    rayVersion: "2.61.0"
    enableInTreeAutoscaling: true
    headGroupSpec:
      rayStartParams:
        num-cpus: "0"  # the driver runs here, so no trial is timed beside it
      template:
        spec:
          securityContext: {fsGroup: 1000}
          containers:
            - name: head
              image: &image twingreedy:latest
              env:
                - {name: MLFLOW_TRACKING_URI, value: "sqlite:////results/mlflow.db"}
              resources:
                requests: {cpu: 2, memory: 8Gi}
                limits: {cpu: 2, memory: 8Gi}
              volumeMounts:
                - {name: results, mountPath: /results}
          volumes:
            - name: results
              persistentVolumeClaim: {claimName: twingreedy-results}
    workerGroupSpecs:
      - groupName: trials
        replicas: 0
        minReplicas: 0
        maxReplicas: 8
        rayStartParams: {}
        template:
          spec:
            containers:
              - name: worker
                image: *image
                resources:  # whole CPUs that nothing shares, or seconds mean little
                  requests: {cpu: 4, memory: 8Gi}
                  limits: {cpu: 4, memory: 8Gi}
