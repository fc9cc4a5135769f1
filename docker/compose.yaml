# TACTUS_TOKEN=... docker compose -f docker/compose.yaml up --build --detach
name: tactus

services:
  tactus:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      TACTUS_TOKEN: ${TACTUS_TOKEN:?set TACTUS_TOKEN to the secret that clients will send}
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - data:/data
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

volumes:
  data:
