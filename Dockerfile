FROM python:3.11-slim AS build
WORKDIR /source
RUN python -m venv /opt/cwrportal
COPY requirements.txt ./
RUN /opt/cwrportal/bin/pip install --no-cache-dir --requirement requirements.txt
COPY pyproject.toml README.md LICENSE NOTICE ./
COPY cwrportal cwrportal
COPY ingest ingest
COPY templates templates
COPY works works
RUN /opt/cwrportal/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home cwrportal \
    && install --directory --owner cwrportal --mode 700 /data
COPY --from=build /opt/cwrportal /opt/cwrportal
ENV PATH=/opt/cwrportal/bin:$PATH CWRPORTAL_HOME=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["cwrportal"]
CMD ["serve", "--host", "0.0.0.0"]
