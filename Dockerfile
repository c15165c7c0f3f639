# The full image has the compiler that SQLite needs where no prebuilt binary can be fetched.
FROM node:20-bookworm AS build
WORKDIR /opt/sundog
ENV npm_config_nodedir=/usr/local
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts && rm -r scripts src

FROM node:20-bookworm-slim
COPY --from=build /opt/sundog /opt/sundog
RUN ln -s /opt/sundog/bin/sundog /usr/local/bin/sundog && install -d -o node -g node /var/sundog
USER node
ENV SOLR_HOME=/var/sundog SOLR_JETTY_HOST=0.0.0.0 SOLR_PORT=8983
VOLUME /var/sundog
EXPOSE 8983
# Any answer but a fault counts, since the check has no password.
HEALTHCHECK CMD node -e "fetch('http://127.0.0.1:' + process.env.SOLR_PORT + '/solr/admin/info/health').then((reply) => process.exit(reply.status < 500 ? 0 : 1))"
ENTRYPOINT ["sundog"]
CMD ["start"]
