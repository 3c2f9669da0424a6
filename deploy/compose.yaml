# Pforte on PostgreSQL, behind Caddy. Beside this file it needs compose.Caddyfile, and a .env made
# from example.env. docs/operations.md has the steps.

services:
  pforte:
    image: pforte
    # Built from deploy/Dockerfile, and in no registry.
    pull_policy: never
    restart: unless-stopped
    env_file: .env
    environment:
      LISTEN: 0.0.0.0:3000
      DATA_DIR: /var/lib/pforte
      DATABASE_URL: postgres://pforte:${POSTGRES_PASSWORD:?set it in .env}@postgres/pforte
      ENCRYPTION_KEY: ${ENCRYPTION_KEY:?set it in .env}
      TRUSTED_PROXIES: 172.30.83.0/24
    volumes:
      - pforte:/var/lib/pforte
    networks: [front, back]
    depends_on:
      postgres:
        condition: service_healthy
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 20s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: pforte
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    networks: [back]
    shm_size: 256m
    healthcheck:
      # Over TCP, which stays closed while the first start sets the database up.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, pforte]
      interval: 5s
      retries: 12

  caddy:
    image: caddy:2
    restart: unless-stopped
    environment:
      APP_URL: ${APP_URL:?set it in .env}
    # IPv4 only: Docker would hand on IPv6 visitors under one address, and they would share all limits.
    ports:
      - 0.0.0.0:80:80
      - 0.0.0.0:443:443
      - 0.0.0.0:443:443/udp
    volumes:
      - ./compose.Caddyfile:/etc/caddy/Caddyfile:ro
      - caddy:/data
    networks: [front]

networks:
  front:
    ipam:
      config:
        # The same as TRUSTED_PROXIES above.
        - subnet: 172.30.83.0/24
  back:
    internal: true

volumes:
  pforte:
  postgres:
  caddy:
