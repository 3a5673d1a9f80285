ARG BASE_IMAGE=docker.io/library/node:26-trixie-slim

# The build needs git too, to warm the code cache. That cache suits only the Node.js that made it, so both stages share one.
FROM ${BASE_IMAGE} AS base
RUN apt-get update \
  && apt-get install -y --no-install-recommends git openssh-client ca-certificates \
  && rm -rf /var/lib/apt/lists/* /usr/share/doc /usr/share/locale

FROM base AS build
WORKDIR /app
# The launcher adds certificates.pem, for a network that signs with its own authority. As a pattern, it may be absent.
COPY package.json package-lock.json .npmrc certificates.pe[m] ./
RUN cat /dev/null ${NODE_EXTRA_CA_CERTS:+"$NODE_EXTRA_CA_CERTS"} >>certificates.pem \
  && NODE_EXTRA_CA_CERTS=/app/certificates.pem npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY scripts/*.js scripts/
COPY src src
RUN node scripts/build.js \
  && npm prune --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund \
  && chmod -R a+rX .

FROM base
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY scripts/host-editor.sh /usr/local/bin/host-editor
RUN chmod 755 /usr/local/bin/host-editor && ln -s /app/dist/main.js /usr/local/bin/ai-rebase
USER node
ENTRYPOINT ["ai-rebase"]
