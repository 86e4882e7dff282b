# hidbot with PostgreSQL. docs/running.md says what to put in /etc/hidbot first.
services:
  hidbot:
    build: .
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      DATABASE_URL: postgres://hidbot@postgres/hidbot
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to the password for the database}
    volumes:
      - hidbot:/var/lib/hidbot
      # Mounted, and not an env_file: Compose reads $ and backslashes differently.
      - /etc/hidbot/.env:/var/lib/hidbot/.env:ro
      # For HID_CA_FILE and HIDBOT_SECRETS_DIR.
      - /etc/hidbot:/etc/hidbot:ro
    ports:
      - 127.0.0.1:3000:3000
    init: true
    # A call to HID that is in flight may take 30 s.
    stop_grace_period: 90s
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: hidbot
      POSTGRES_DB: hidbot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to the password for the database}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP: at its first start, the image runs a temporary server that answers on the Unix socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=hidbot, --dbname=hidbot]
      interval: 5s
      timeout: 5s
      retries: 12

volumes:
  hidbot:
  postgres:
