# Four shards as an Indexed Job, then a Job that merges them. This has not been run on a cluster.
#
# It needs:
# - An image with Node, Chrome and your project in its working folder, with the dependencies
#   installed. CSTesting is one of them, from a git URL or a packed tarball.
# - A ReadWriteMany claim named test-results.
#
# The merge must wait for the shards, so the two Jobs are created one after the other:
#
#   export RUN_ID=$(date +%s)
#   envsubst '$RUN_ID' < kubernetes-job.yaml > run.yaml
#   kubectl apply -f run.yaml -l step=shards
#   kubectl wait --for=condition=complete --timeout=30m "job/tests-$RUN_ID"
#   kubectl apply -f run.yaml -l step=merge
#
# The merge Job fails if a test failed. The report is in $RUN_ID/report on the volume.
apiVersion: batch/v1
kind: Job
metadata:
  name: tests-${RUN_ID}
  labels:
    step: shards
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  backoffLimit: 4
  ttlSecondsAfterFinished: 86400
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: tests
          image: registry.example.com/shop-tests:1.0.0
          env:
            - name: CSTESTING_RUN_ID
              value: '${RUN_ID}'
            # The same as completions.
            - name: SHARD_COUNT
              value: '4'
          command:
            - sh
            - -c
            - |
              # Kubernetes counts from 0, and --shard from 1.
              shard=`expr "$JOB_COMPLETION_INDEX" + 1`
              output="/results/$CSTESTING_RUN_ID/shards/$shard"
              node_modules/.bin/cstesting --shard "$shard/$SHARD_COUNT" --output "$output"
              code=$?
              # Failed tests are for the merge to report. A failed pod would be run again.
              if [ "$code" -eq 1 ] && [ -f "$output/results.json" ]; then exit 0; fi
              exit "$code"
          resources:
            requests:
              cpu: '2'
              memory: 2Gi
          volumeMounts:
            - name: results
              mountPath: /results
            - name: shared-memory
              mountPath: /dev/shm
      volumes:
        - name: results
          persistentVolumeClaim:
            claimName: test-results
        # A container's own /dev/shm is small for Chrome.
        - name: shared-memory
          emptyDir:
            medium: Memory
---
apiVersion: batch/v1
kind: Job
metadata:
  name: merge-${RUN_ID}
  labels:
    step: merge
spec:
  backoffLimit: 0
  ttlSecondsAfterFinished: 86400
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: merge
          image: registry.example.com/shop-tests:1.0.0
          command:
            - node_modules/.bin/cstesting
            - merge-reports
            - /results/${RUN_ID}/shards
            - --output
            - /results/${RUN_ID}/report
          volumeMounts:
            - name: results
              mountPath: /results
      volumes:
        - name: results
          persistentVolumeClaim:
            claimName: test-results
