# Build from the repository's root, after "mvn package" (for CUDA, "mvn -Pcuda clean package"):
#   docker build -f deploy/Dockerfile --target station -t cloudct .
# Targets: station (the cloudct command), flink and flink-cuda (a cluster's nodes).

FROM eclipse-temurin:17-jre-jammy AS package
ADD cli/target/cloudct-*.tar /unpacked/
RUN mv /unpacked/cloudct-* /opt/cloudct

FROM flink:2.2.1-java17 AS flink
COPY --from=package /opt/cloudct/lib/djl/ /opt/flink/lib/
COPY --from=package /opt/cloudct/jobs/cloudct-job.jar /opt/cloudct/cloudct-job.jar
RUN install -d -o flink -g flink /var/lib/cloudct
ENV OPT_OUT_TRACKING=true DJL_OFFLINE=true DJL_CACHE_DIR=/tmp/djl MALLOC_ARENA_MAX=2
USER flink

# The unpacked libtorch 2.7.1 for CUDA 12.8 comes from the build context "libtorch":
#   docker build -f deploy/Dockerfile --target flink-cuda --build-context libtorch=DIR -t cloudct-flink-cuda .
FROM flink AS flink-cuda
COPY --from=libtorch lib/ /opt/libtorch/lib/
ENV PYTORCH_LIBRARY_PATH=/opt/libtorch/lib PYTORCH_VERSION=2.7.1 PYTORCH_FLAVOR=cu128 \
    LD_LIBRARY_PATH=/opt/libtorch/lib NVIDIA_DRIVER_CAPABILITIES=compute,utility
USER flink

FROM eclipse-temurin:17-jre-jammy AS station
COPY --from=package /opt/cloudct /opt/cloudct
RUN useradd --system --uid 9999 --create-home --home-dir /var/lib/cloudct cloudct
USER cloudct
WORKDIR /var/lib/cloudct
ENTRYPOINT ["/opt/cloudct/bin/cloudct"]
CMD ["--help"]
