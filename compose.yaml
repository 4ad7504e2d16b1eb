# Copy .env.example to .env first. See docs/operations.md.
name: sokuho

x-sokuho: &sokuho
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  environment:
    SOKUHO_DATABASE_URL: postgresql://sokuho@db:5432/sokuho
    # Kept out of the URL, where its symbols would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    FORWARDED_ALLOW_IPS: ${FORWARDED_ALLOW_IPS:-127.0.0.1}
    SOKUHO_PUBLIC_URL: ${SOKUHO_PUBLIC_URL:-}
    SOKUHO_LOG_LEVEL: ${SOKUHO_LOG_LEVEL:-}
    SOKUHO_SMTP_URL: ${SOKUHO_SMTP_URL:-}
    SOKUHO_MAIL_FROM: ${SOKUHO_MAIL_FROM:-}
    SOKUHO_MAIL_SUBJECT_PREFIX: ${SOKUHO_MAIL_SUBJECT_PREFIX:-}
    SOKUHO_SMTP_CA_FILE: ${SOKUHO_SMTP_CA_FILE:-}
    SOKUHO_TELEGRAM_TOKEN: ${SOKUHO_TELEGRAM_TOKEN:-}
    SOKUHO_TELEGRAM_WEBHOOK_SECRET: ${SOKUHO_TELEGRAM_WEBHOOK_SECRET:-}
    SOKUHO_TELEGRAM_API: ${SOKUHO_TELEGRAM_API:-}
    SOKUHO_LINEWORKS_BOT_ID: ${SOKUHO_LINEWORKS_BOT_ID:-}
    SOKUHO_LINEWORKS_BOT_SECRET: ${SOKUHO_LINEWORKS_BOT_SECRET:-}
    SOKUHO_LINEWORKS_CLIENT_ID: ${SOKUHO_LINEWORKS_CLIENT_ID:-}
    SOKUHO_LINEWORKS_CLIENT_SECRET: ${SOKUHO_LINEWORKS_CLIENT_SECRET:-}
    SOKUHO_LINEWORKS_SERVICE_ACCOUNT: ${SOKUHO_LINEWORKS_SERVICE_ACCOUNT:-}
    SOKUHO_LINEWORKS_PRIVATE_KEY_FILE: ${SOKUHO_LINEWORKS_PRIVATE_KEY_FILE:-}
    SOKUHO_LINEWORKS_API: ${SOKUHO_LINEWORKS_API:-}
    SOKUHO_LINEWORKS_TOKEN_URL: ${SOKUHO_LINEWORKS_TOKEN_URL:-}
    SOKUHO_JMA_URL: ${SOKUHO_JMA_URL:-}

services:
  db:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: sokuho
      POSTGRES_DB: sokuho
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes: ["db:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP: the server that runs while the image initialises listens only on a socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, sokuho, -d, sokuho]
      interval: 5s
      timeout: 5s
      retries: 24

  migrate:
    <<: *sokuho
    command: [migrate]
    healthcheck:
      disable: true
    depends_on:
      db:
        condition: service_healthy

  # Its health check is the image's: GET /readyz.
  sokuho:
    <<: *sokuho
    command: [serve, --host, 0.0.0.0, --port, "8000"]
    restart: unless-stopped
    stop_grace_period: 45s
    ports: ["127.0.0.1:${CONSOLE_PORT:-8000}:8000"]
    logging:
      driver: local
    depends_on:
      migrate:
        condition: service_completed_successfully

  mail:
    image: axllent/mailpit:v1.31.3
    profiles: [trial]
    ports: ["127.0.0.1:${MAIL_CATCHER_PORT:-8025}:8025"]

volumes:
  db:
  data:
