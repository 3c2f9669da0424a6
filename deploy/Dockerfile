# From the root of a checkout: docker build -f deploy/Dockerfile -t pforte .

FROM rust:1.96-bookworm AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.cache/pforte \
    --mount=type=cache,target=/usr/local/cargo/registry \
    scripts/package

FROM debian:bookworm-slim
# The certificates are for SMTP, SES, Turnstile and the GeoIP download; curl is for the health check.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin pforte \
    && install -d -o pforte -g pforte -m 700 /var/lib/pforte
COPY --from=build /src/dist/pforte /usr/local/bin/pforte

USER 10001:10001
WORKDIR /var/lib/pforte
ENV LISTEN=0.0.0.0:3000 DATA_DIR=/var/lib/pforte
VOLUME /var/lib/pforte
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=8s --start-period=30s \
    CMD ["curl", "-fsS", "-o", "/dev/null", "http://127.0.0.1:3000/readyz"]
ENTRYPOINT ["pforte"]
CMD ["serve"]
