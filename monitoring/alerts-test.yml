# Each alert is quiet at first, and fires once its cause has set in.
rule_files:
  - alerts.yml
tests:
  - interval: 1m
    input_series:
      - series: 'up{job="cloudct"}'
        values: 1x10 0x20
    alert_rule_test:
      - {eval_time: 9m, alertname: StationDown, exp_alerts: []}
      - eval_time: 20m
        alertname: StationDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No process of the extinction job answers
              runbook: docs/operations.md#stationdown
  - interval: 1m
    input_series:
      - series: 'cloudct_acquisitions_total{outcome="missed"}'
        values: 0x10 1x20
    alert_rule_test:
      - {eval_time: 9m, alertname: BudgetMissed, exp_alerts: []}
      - eval_time: 15m
        alertname: BudgetMissed
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: An acquisition missed its downlink budget
              runbook: docs/operations.md#budgetmissed
  - interval: 1m
    input_series:
      - series: 'cloudct_frames_total{satellite="0"}'
        values: 0+1x300
      - series: 'cloudct_frames_total{satellite="7"}'
        values: 0+1x30 30x270
    alert_rule_test:
      - {eval_time: 3h, alertname: SatelliteSilent, exp_alerts: []}
      - eval_time: 5h
        alertname: SatelliteSilent
        exp_alerts:
          - exp_labels: {severity: warning, satellite: "7"}
            exp_annotations:
              summary: Satellite 7 sends nothing while others do
              runbook: docs/operations.md#satellitesilent
  - interval: 1m
    input_series:
      - series: 'cloudct_backlog_batches'
        values: 0 200 150 90 0x16 10+10x30
    alert_rule_test:
      - {eval_time: 15m, alertname: BacklogGrowing, exp_alerts: []}
      - eval_time: 45m
        alertname: BacklogGrowing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Work comes faster than it is done
              runbook: docs/operations.md#backloggrowing
  - interval: 1m
    input_series:
      - series: 'cloudct_dead_letters_total{reason="bad_clock"}'
        values: 0x10 4x20
    alert_rule_test:
      - {eval_time: 9m, alertname: DeadLetters, exp_alerts: []}
      - eval_time: 15m
        alertname: DeadLetters
        exp_alerts:
          - exp_labels: {severity: warning, reason: "bad_clock"}
            exp_annotations:
              summary: Records were set aside as bad_clock
              runbook: docs/operations.md#deadletters
  - interval: 1m
    input_series:
      - series: 'cloudct_checkpoints_total{job="cloudct",outcome="completed"}'
        values: 0+6x20 120x30
    alert_rule_test:
      - {eval_time: 30m, alertname: CheckpointsFailing, exp_alerts: []}
      - eval_time: 45m
        alertname: CheckpointsFailing
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No checkpoint has completed for 20 minutes
              runbook: docs/operations.md#checkpointsfailing
  - interval: 1m
    input_series:
      - series: 'cloudct_leave_out_residual_count'
        values: 0+1x600
      - series: 'cloudct_leave_out_residual_sum'
        values: 0+0.3x120 36+0.9x480
    alert_rule_test:
      - {eval_time: 2h, alertname: ModelDrift, exp_alerts: []}
      - eval_time: 9h
        alertname: ModelDrift
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The model no longer predicts views that it has not seen
              runbook: docs/operations.md#modeldrift
  - interval: 1m
    input_series:
      - series: 'cloudct_model_refusals_total'
        values: 0x10 2x20
    alert_rule_test:
      - {eval_time: 9m, alertname: ModelRefused, exp_alerts: []}
      - eval_time: 15m
        alertname: ModelRefused
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A damaged model was refused
              runbook: docs/operations.md#modelrefused
  - interval: 1m
    input_series:
      - series: 'cloudct_acquisitions_total{outcome="failed"}'
        values: 0x480 1x600
    alert_rule_test:
      - {eval_time: 7h, alertname: AcquisitionFailed, exp_alerts: []}
      - eval_time: 12h
        alertname: AcquisitionFailed
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: An acquisition could not be processed
              runbook: docs/operations.md#acquisitionfailed
  # The gap is counted before the first scrape.
  - interval: 1m
    input_series:
      - series: 'cloudct_skipped_records_total{topic="cloudct.frames"}'
        values: _x60 30x600
    alert_rule_test:
      - {eval_time: 30m, alertname: RecordsSkipped, exp_alerts: []}
      - eval_time: 2h
        alertname: RecordsSkipped
        exp_alerts:
          - exp_labels: {severity: critical, topic: cloudct.frames}
            exp_annotations:
              summary: Records of cloudct.frames were deleted before they were read
              runbook: docs/operations.md#recordsskipped
      - {eval_time: 9h, alertname: RecordsSkipped, exp_alerts: []}
