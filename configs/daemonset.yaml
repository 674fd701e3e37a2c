# An example, whose container has been run but not on a cluster. See docs/scaling-out.md.
# Set the image, the two interfaces and the cores, and label the nodes: bitcuts.example/filter=true
apiVersion: v1
kind: ConfigMap
metadata:
  name: bitcuts
data:
  dataplane.toml: |
    version = 1
    rules = "edge.acl"
    watch = true
    port = ["af-xdp:eth1", "af-xdp:eth2"]
    reverse = "permit"
    link-control = "permit"
    cores = "2-3"
    control = "/run/bitcuts/control.sock"
    state-dir = "/var/lib/bitcuts"
  edge.acl: |
    permit tcp any 198.51.100.0/24 eq https
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: bitcuts
spec:
  selector:
    matchLabels: {app: bitcuts}
  updateStrategy:
    rollingUpdate: {maxUnavailable: 1}
  template:
    metadata:
      labels: {app: bitcuts}
    spec:
      nodeSelector: {bitcuts.example/filter: "true"}
      hostNetwork: true
      automountServiceAccountToken: false
      containers:
        - name: dataplane
          image: registry.example/bitcuts:1.1.0
          command: [bitcuts, dataplane, /etc/bitcuts/dataplane.toml, "--metrics=$(NODE_IP):9464"]
          env:
            - name: NODE_IP
              valueFrom:
                fieldRef: {fieldPath: status.hostIP}
          ports:
            - {name: metrics, containerPort: 9464}
          # No CPU limit: throttling would stop a polling worker for milliseconds at a time.
          resources:
            requests: {cpu: "3", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            capabilities:
              drop: [ALL]
              add: [NET_ADMIN, NET_RAW, BPF, IPC_LOCK]
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            initialDelaySeconds: 10
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
          volumeMounts:
            - {name: config, mountPath: /etc/bitcuts, readOnly: true}
            - {name: run, mountPath: /run/bitcuts}
            - {name: state, mountPath: /var/lib/bitcuts}
      volumes:
        - name: config
          configMap: {name: bitcuts}
        - name: run
          emptyDir: {}
        - name: state
          hostPath: {path: /var/lib/bitcuts, type: DirectoryOrCreate}
