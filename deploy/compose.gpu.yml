# Puts the extinction job on a GPU. It fails, and does not use the CPU, if it finds none.
#   mvn -Pcuda clean package
#   GRAFANA_PASSWORD=... docker compose -f deploy/compose.yml -f deploy/compose.gpu.yml up --build
services:
  jobmanager:
    command: standalone-job --jars local:///opt/cloudct/cloudct-job.jar --job-classname org.cloudct.jobs.Job /etc/cloudct/cluster.conf checkpoint-folder=/var/lib/cloudct/checkpoints device=gpu

  taskmanager:
    build: {context: .., dockerfile: deploy/Dockerfile, target: flink-cuda}
    deploy:
      resources:
        reservations:
          devices:
            - {driver: nvidia, count: 1, capabilities: [gpu]}
