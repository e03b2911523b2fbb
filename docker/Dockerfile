# From the repository's root: docker build -f docker/Dockerfile -t nirslab .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props LICENSE THIRD-PARTY-NOTICES.md ./
COPY migrations migrations
COPY src src
COPY wwwroot wwwroot
# A newer SDK's analyzers must not stop an installation.
RUN dotnet publish src/NirsLab.Web -c Release -o /app -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN ln -s /app/NirsLab.Web /usr/local/bin/nirslab && install -d -m 700 -o "$APP_UID" -g "$APP_UID" /data
USER $APP_UID
# The default data folder becomes /data/NirsLab/lab, so the server and the verbs find it without --data.
ENV XDG_DATA_HOME=/data ASPNETCORE_URLS=http://0.0.0.0:8080 ASPNETCORE_HTTP_PORTS=""
WORKDIR /data
VOLUME /data
EXPOSE 8080
# The image has no curl.
HEALTHCHECK --timeout=5s --start-period=60s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /healthz HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.. 200' <&3"]
ENTRYPOINT ["nirslab"]
