global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files: [alerts.yml]

# A service's name resolves to the address of each of its replicas.
scrape_configs:
  - job_name: askline
    dns_sd_configs:
      - {names: [gateway], type: A, port: 8000, refresh_interval: 10s}

  - job_name: askline-replicas
    dns_sd_configs:
      - names:
          - indexer
          - question_analysis
          - collection_retrieval
          - web_retrieval
          - biography_classification
          - qplm_annotation
          - snippet_filtering
          - answer_assembly
        type: A
        port: 9100
        refresh_interval: 10s
    relabel_configs:
      - {source_labels: [__meta_dns_name], target_label: service}
