FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/sokuho \
    && /opt/sokuho/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/sokuho /opt/sokuho
RUN useradd --uid 10001 --user-group --home-dir /data --no-create-home sokuho \
    && install -d -o sokuho -g sokuho -m 700 /data
ENV PATH=/opt/sokuho/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    SOKUHO_DATA=/data
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client, sys; c = http.client.HTTPConnection('127.0.0.1', 8000, timeout=8); c.request('GET', '/readyz'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["sokuho"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
