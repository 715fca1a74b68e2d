groups:
  - name: cloudct
    rules:
      - alert: StationDown
        expr: >-
          absent(up{job="cloudct"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No process of the extinction job answers
          runbook: docs/operations.md#stationdown
      - alert: BudgetMissed
        expr: >-
          sum(increase(cloudct_acquisitions_total{outcome="missed"}[30m])) > 0
        labels: {severity: warning}
        annotations:
          summary: An acquisition missed its downlink budget
          runbook: docs/operations.md#budgetmissed
      - alert: AcquisitionFailed
        expr: >-
          sum(increase(cloudct_acquisitions_total{outcome="failed"}[6h])) > 0
        labels: {severity: critical}
        annotations:
          summary: An acquisition could not be processed
          runbook: docs/operations.md#acquisitionfailed
      # Gaps are found as a job starts, which may be before the first scrape.
      - alert: RecordsSkipped
        expr: >-
          sum by (topic) (increase(cloudct_skipped_records_total[6h])) > 0
          or sum by (topic) (cloudct_skipped_records_total unless cloudct_skipped_records_total offset 6h) > 0
        labels: {severity: critical}
        annotations:
          summary: Records of {{ $labels.topic }} were deleted before they were read
          runbook: docs/operations.md#recordsskipped
      - alert: SatelliteSilent
        expr: >-
          sum by (satellite) (increase(cloudct_frames_total[3h])) == 0
          and on () sum(increase(cloudct_frames_total[3h])) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Satellite {{ $labels.satellite }} sends nothing while others do
          runbook: docs/operations.md#satellitesilent
      - alert: BacklogGrowing
        expr: >-
          sum(min_over_time(cloudct_backlog_batches[10m])) > 0
          and sum(cloudct_backlog_batches) >= sum(cloudct_backlog_batches offset 10m)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Work comes faster than it is done
          runbook: docs/operations.md#backloggrowing
      - alert: DeadLetters
        expr: >-
          sum by (reason) (increase(cloudct_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Records were set aside as {{ $labels.reason }}
          runbook: docs/operations.md#deadletters
      - alert: CheckpointsFailing
        expr: >-
          sum(increase(cloudct_checkpoints_total{job="cloudct",outcome="completed"}[15m])) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No checkpoint has completed for 20 minutes
          runbook: docs/operations.md#checkpointsfailing
      - alert: ModelDrift
        expr: >-
          sum(increase(cloudct_leave_out_residual_sum[6h])) / sum(increase(cloudct_leave_out_residual_count[6h])) > 0.6
          and sum(increase(cloudct_leave_out_residual_count[6h])) >= 10
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The model no longer predicts views that it has not seen
          runbook: docs/operations.md#modeldrift
      - alert: ModelRefused
        expr: >-
          sum(increase(cloudct_model_refusals_total[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A damaged model was refused
          runbook: docs/operations.md#modelrefused
