format: jb-book
root: book/index
parts:
  - caption: Chapters
    chapters:
      - file: book/01_gait_data
      - file: book/02_honest_evaluation
      - file: book/primer
      - file: book/03_skeleton_pressure
      - file: book/04_anomalous_features
      - file: book/05_cross_subject
      - file: book/06_cross_modal
      - file: book/07_imu_position
      - file: book/08_phone_anomaly
      - file: book/09_benchmark
      - file: book/10_patients
      - file: book/11_own_study
      - file: book/own_network
      - file: book/exercises/index
      - file: book/glossary
  - caption: Reproduction
    chapters:
      - file: book/reproduction/barbiero_zane
      - file: book/reproduction/jeon
      - file: book/reproduction/gu
      - file: book/reproduction/gu_cascade
      - file: book/reproduction/mu
      - file: book/reproduction/bonetto
      - file: book/reproduction/benchmark
      - file: book/reproduction/patients
      - file: book/reproduction/own_study
  - caption: Guide
    chapters:
      - file: book/guide/install
      - file: book/guide/your_data
      - file: book/guide/studies
      - file: book/guide/phone
      - file: book/guide/walks
      - file: book/guide/datasets
      - file: book/guide/simulator
      - file: book/guide/reports
      - file: book/guide/own_chapter
      - file: book/guide/batches
      - file: book/guide/teaching
      - file: book/guide/grading
      - file: book/guide/tasks
      - file: book/guide/phone_lab
      - file: book/guide/api
      - file: book/guide/performance
      - file: book/guide/contributing
      - file: book/references
  - caption: Reference
    chapters:
      - file: book/reference/essentials
      - file: book/reference/chapters
      - file: book/reference/reports
      - file: book/reference/data
      - file: book/reference/models
      - file: book/reference/evaluation
      - file: book/reference/viz
      - file: book/reference/course
