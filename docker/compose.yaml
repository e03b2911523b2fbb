# NirsLab behind HTTPS. docs/installation.md explains the two variables.
services:
  nirslab:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    # It publishes no port, and believes forwarded headers from the proxy alone.
    command: ["--proxy", "172.29.80.10"]
    volumes:
      - nirslab-data:/data
    restart: unless-stopped
    # Time to close running sessions.
    stop_grace_period: 35s
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  proxy:
    image: caddy:2
    depends_on:
      nirslab:
        condition: service_healthy
    environment:
      NIRSLAB_HOST: ${NIRSLAB_HOST:?Set it to the name by which browsers reach this computer}
      NIRSLAB_TLS: ${NIRSLAB_TLS:-internal}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - nirslab-certificates:/data
    networks:
      default:
        ipv4_address: 172.29.80.10
    restart: unless-stopped

networks:
  default:
    ipam:
      config:
        - subnet: 172.29.80.0/28

# Named outright, so that the data does not depend on the name of the folder that this file is in.
volumes:
  nirslab-data:
    name: nirslab-data
  nirslab-certificates:
    name: nirslab-certificates
