# Settings go in .env beside this file. See docs/installing.md.
name: cwrportal

x-cwrportal: &cwrportal
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 15s
  env_file: .env
  environment:
    DATABASE_URL: postgres://cwrportal:${POSTGRES_PASSWORD:?Set it in .env, to letters and digits}@postgres/cwrportal
    REDIS_URL: redis://redis:6379/0
    CWRPORTAL_URL: ${CWRPORTAL_URL:-http://127.0.0.1:8000}
    CWRPORTAL_LOG_FORMAT: ${CWRPORTAL_LOG_FORMAT:-json}
  volumes:
    - data:/data
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *cwrportal
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *cwrportal
    command: [web, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz')"]
      start_period: 30s

  worker:
    <<: *cwrportal
    command: [worker, --workers, "2"]

  schedule:
    <<: *cwrportal
    command: [schedule]

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: cwrportal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env, to letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, cwrportal]
      interval: 3s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 3s

volumes:
  data:
  postgres:
