# Node 24 is recommended, but any image with Node 20.20 or later, npm and a shell will do.
# docs/running.md says how to run the result.
ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /opt/hidbot
COPY package.json package-lock.json .npmrc ./
# The SQLite driver ships its binaries, so no install script and no compiler is needed.
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY manifest manifest
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund
# COPY keeps the clone's modes, and a strict umask would hide the files from the bot's user.
RUN chmod -R a+rX package.json manifest dist && chmod a+x dist/cli.js

FROM ${NODE_IMAGE}
COPY --from=build /opt/hidbot/node_modules /opt/hidbot/node_modules
COPY --from=build /opt/hidbot/package.json /opt/hidbot/package.json
COPY --from=build /opt/hidbot/manifest /opt/hidbot/manifest
COPY --from=build /opt/hidbot/dist /opt/hidbot/dist
RUN ln -s /opt/hidbot/dist/cli.js /usr/local/bin/hidbot && install -d -o 1000 -g 1000 -m 700 /var/lib/hidbot

# These override .env, so the health check always knows the port. DATABASE_URL is left for .env to set.
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
# A number, so that an orchestrator can tell that it is not root.
USER 1000:1000
# The working folder holds hidbot.db, and is where .env is read from.
WORKDIR /var/lib/hidbot
VOLUME /var/lib/hidbot
EXPOSE 3000

# Not /readyz: the bot outlasts an outage of Slack or the database, and a restart would mend neither.
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/healthz').then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]

# No shell and no npm in between, so SIGTERM reaches the bot.
ENTRYPOINT ["hidbot"]
CMD ["start"]
