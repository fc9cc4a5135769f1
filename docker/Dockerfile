# From the project's root:  docker build -f docker/Dockerfile -t tactus .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /source
COPY scripts/install-packages scripts/
RUN scripts/install-packages build console
COPY . .
RUN scripts/package /build

FROM ${BASE}
RUN --mount=from=build,source=/source/scripts,target=/mnt/scripts \
    --mount=from=build,source=/build,target=/mnt/build \
    /mnt/scripts/install-packages runtime \
    && dpkg --install /mnt/build/tactus_*.deb \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin tactus \
    && install -d -o tactus -g tactus -m 700 /data
COPY docker/healthcheck /usr/local/bin/tactus-healthcheck

# The server refuses this address unless TACTUS_TOKEN is set.
ENV TACTUS_HOST=0.0.0.0 TACTUS_PORT=8080 TACTUS_DB=/data/tactus.db
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["tactus-healthcheck"]
ENTRYPOINT ["tactus"]
CMD ["serve"]
