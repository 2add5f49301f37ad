# Public data sets. `digest` is over the content of the `files` data files, not over an archive:
# SHA-256 of the lines "<SHA-256 of the file without CR>  <relative path>\n", sorted by path.
jun-azure:
  summary: 12 people x 6 imitated gaits x 20 trials; Azure Kinect skeleton and foot pressure
  citation: >-
    K. Jun, S. Lee, D.-W. Lee, M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
    Classification Using a 3D Skeleton and Plantar Foot Pressure", IEEE Access 9, 2021,
    doi:10.1109/ACCESS.2021.3131613
  terms: >-
    No licence is stated for this copy, which is a third party's. The official page may have
    terms of its own, which we have not seen: read them before you use or share the data.
  page: https://ieee-dataport.org/documents/azure-kinect-3d-skeleton-and-foot-pressure-data-pathological-gaits
  url: https://github.com/FrancescoZane/Deep_Learning_and_Human_Data/archive/e89bc7f8d04a7765a6c12964b93fa2e15f97931e.tar.gz
  files: 2880
  digest: f18ead849f8fd0ddb42bd3c2f2c4a4cfc7a08e2d7df6cc9255cea7bd454baf74
jun-kinect2:
  summary: 10 people x 6 imitated gaits x 20 walks x 6 cameras; Kinect v2 skeleton
  citation: >-
    K. Jun, Y. Lee, S. Lee, D.-W. Lee, M. S. Kim, "Pathological Gait Classification Using
    Kinect v2 and Gated Recurrent Neural Networks", IEEE Access 8, 2020,
    doi:10.1109/ACCESS.2020.3013029
  terms: >-
    The authors publish the files with no licence stated. Ask them before you share the data.
  page: https://github.com/kooksung/pathological_gait_datasets
  url: https://github.com/kooksung/pathological_gait_datasets/archive/1244ccefe01b64e8d32dd0065e54fa445637d78e.tar.gz
  files: 7200
  digest: e998bcbd53f00c7be2637e46a292f3c1e0852c7943e9e8caaddf896dda804f46
