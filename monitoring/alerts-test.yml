# Each alert is quiet for half a day, and fires once its cause has set in. AlertsIT does the same
# with the meters of a real run.
rule_files:
  - alerts.yml
evaluation_interval: 5m
tests:
  - interval: 5m
    input_series:
      - {series: 'up{job="cloudct"}', values: 1x143 0x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="StationDown",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="StationDown",alertstate="firing"})
        exp_samples: [{labels: '{alertname="StationDown"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_acquisitions_total{outcome="missed"}', values: 0x143 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="BudgetMissed",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="BudgetMissed",alertstate="firing"})
        exp_samples: [{labels: '{alertname="BudgetMissed"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_acquisitions_total{outcome="failed"}', values: 0x143 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="AcquisitionFailed",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="AcquisitionFailed",alertstate="firing"})
        exp_samples: [{labels: '{alertname="AcquisitionFailed"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_acquisitions_total{outcome="refused"}', values: _x144 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="AcquisitionRefused",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="AcquisitionRefused",alertstate="firing"})
        exp_samples: [{labels: '{alertname="AcquisitionRefused"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_skipped_records_total{topic="frames"}', values: _x144 30x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="RecordsSkipped",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, topic) (ALERTS{alertname="RecordsSkipped",alertstate="firing"})
        exp_samples: [{labels: '{alertname="RecordsSkipped",topic="frames"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_topic_resets_total{topic="frames"}', values: 0x143 4x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="TopicReset",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, topic) (ALERTS{alertname="TopicReset",alertstate="firing"})
        exp_samples: [{labels: '{alertname="TopicReset",topic="frames"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_satellite_last_heard_timestamp_seconds{satellite="0"}', values: 0x143 43200x144}
      - {series: 'cloudct_satellite_last_heard_timestamp_seconds{satellite="7"}', values: 0x288}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="SatelliteSilent",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, satellite) (ALERTS{alertname="SatelliteSilent",alertstate="firing"})
        exp_samples: [{labels: '{alertname="SatelliteSilent",satellite="7"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_kafka_lag_seconds{reader="archive"}', values: 0x47 240 0x94 0+300x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="BacklogGrowing",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, reader) (ALERTS{alertname="BacklogGrowing",alertstate="firing"})
        exp_samples: [{labels: '{alertname="BacklogGrowing",reader="archive"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_backlog_acquisitions', values: 0x47 2 0x94 1+1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="BacklogGrowing",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, reader) (ALERTS{alertname="BacklogGrowing",alertstate="firing"})
        exp_samples: [{labels: '{alertname="BacklogGrowing",reader="extinction"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_dead_letters_total{reason="bad_clock"}', values: 0x143 4x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="DeadLetters",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, reason) (ALERTS{alertname="DeadLetters",alertstate="firing"})
        exp_samples: [{labels: '{alertname="DeadLetters",reason="bad_clock"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_quality_flags_total{flag="uncalibrated"}', values: 0x143 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="Uncalibrated",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="Uncalibrated",alertstate="firing"})
        exp_samples: [{labels: '{alertname="Uncalibrated"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_checkpoints_total{job="cloudct",outcome="completed"}', values: 0+30x143 4290x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="CheckpointsFailing",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="CheckpointsFailing",alertstate="firing"})
        exp_samples: [{labels: '{alertname="CheckpointsFailing"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_leave_out_residual_count', values: 0x11 2x59 4x71 6x144}
      - {series: 'cloudct_leave_out_residual_sum', values: 0x11 1x59 2.2x71 4x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ModelDrift",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="ModelDrift",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ModelDrift"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_model_refusals_total', values: 0x143 2x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ModelRefused",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="ModelRefused",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ModelRefused"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_kafka_lag_records{reader="forecast"}', values: 0x143 stale}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ForecastJobDown",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="ForecastJobDown",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ForecastJobDown"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_forecast_failures_total{kind="solar"}', values: 0x143 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ForecastFailed",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, kind) (ALERTS{alertname="ForecastFailed",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ForecastFailed",kind="solar"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'up{job="cloudct-archive"}', values: _x144 0x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ArchiveDown",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="ArchiveDown",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ArchiveDown"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_archive_unfinished_editions', values: 0x143 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ArchiveIncomplete",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="ArchiveIncomplete",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ArchiveIncomplete"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_ingest_waiting_images', values: 0x143 stale}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="IngestDown",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="IngestDown",alertstate="firing"})
        exp_samples: [{labels: '{alertname="IngestDown"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_ingest_waiting_images', values: 0x47 10 0x94 1x144}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="ImagesNotSent",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname) (ALERTS{alertname="ImagesNotSent",alertstate="firing"})
        exp_samples: [{labels: '{alertname="ImagesNotSent"}', value: 1}]
  - interval: 5m
    input_series:
      - {series: 'cloudct_disk_free_bytes{use="archive"}', values: 50x143 9x144}
      - {series: 'cloudct_disk_size_bytes{use="archive"}', values: 100x288}
    promql_expr_test:
      - {eval_time: 11h, expr: 'last_over_time(ALERTS{alertname="DiskSpaceLow",alertstate="firing"}[11h])'}
      - eval_time: 17h
        expr: count by (alertname, use) (ALERTS{alertname="DiskSpaceLow",alertstate="firing"})
        exp_samples: [{labels: '{alertname="DiskSpaceLow",use="archive"}', value: 1}]
