# Build from the repository's root: docker build -f ops/Dockerfile -t askline .
FROM python:3.11.14-slim-bookworm AS build
RUN python -m venv /opt/askline
ENV PATH=/opt/askline/bin:$PATH PIP_NO_CACHE_DIR=1
WORKDIR /src
COPY requirements/build.txt requirements/run.txt ./
RUN pip install --require-hashes --no-deps -r build.txt \
    && pip install --require-hashes --no-deps --no-build-isolation -r run.txt
COPY pyproject.toml README.md ./
COPY askline askline
COPY clients/python/askline_client clients/python/askline_client
COPY services services
COPY shared shared
RUN pip install --no-deps --no-build-isolation .

FROM python:3.11.14-slim-bookworm
# For scans.
RUN apt-get update && apt-get install -y --no-install-recommends tesseract-ocr \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --no-create-home askline && install -d -o askline -g askline /data
COPY --from=build /opt/askline /opt/askline
ENV PATH=/opt/askline/bin:$PATH ASKLINE_HOME=/data ASKLINE_HOST=0.0.0.0
USER 10001
WORKDIR /data
EXPOSE 8000 9100
CMD ["askline", "up"]
