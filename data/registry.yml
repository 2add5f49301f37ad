# Public data sets. `digest` is over the content of the `files` data files, not over an archive:
# SHA-256 of the lines "<SHA-256 of the file without CR>  <relative path>\n", sorted by path.
# `download_mb` is an estimate of the least: an archive also holds its repository's other files.
# `who` describes its people where it is a reference, and `limit` is what a report on it must say.
jun-azure:
  summary: 12 people x 6 imitated gaits x 20 trials; Azure Kinect skeleton and foot pressure
  who: healthy men before a depth camera (Jun et al. 2021)
  limit: &acted Healthy people acted these gaits. A patient's signs are fainter, and come mixed.
  citation: >-
    K. Jun, S. Lee, D.-W. Lee, M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
    Classification Using a 3D Skeleton and Plantar Foot Pressure", IEEE Access 9, 2021,
    doi:10.1109/ACCESS.2021.3131613
  terms: >-
    No licence is stated for this copy, which is a third party's. The official page may have
    terms of its own, which we have not seen: read them before you use or share the data.
  page: https://ieee-dataport.org/documents/azure-kinect-3d-skeleton-and-foot-pressure-data-pathological-gaits
  url: https://github.com/FrancescoZane/Deep_Learning_and_Human_Data/archive/e89bc7f8d04a7765a6c12964b93fa2e15f97931e.tar.gz
  download_mb: 120
  files: 2880
  digest: f18ead849f8fd0ddb42bd3c2f2c4a4cfc7a08e2d7df6cc9255cea7bd454baf74
jun-kinect2:
  summary: 10 people x 6 imitated gaits x 20 walks x 6 cameras; Kinect v2 skeleton
  who: healthy people before a depth camera (Jun et al. 2020)
  limit: *acted
  citation: >-
    K. Jun, Y. Lee, S. Lee, D.-W. Lee, M. S. Kim, "Pathological Gait Classification Using
    Kinect v2 and Gated Recurrent Neural Networks", IEEE Access 8, 2020,
    doi:10.1109/ACCESS.2020.3013029
  terms: >-
    The authors publish the files with no licence stated. Ask them before you share the data.
  page: https://github.com/kooksung/pathological_gait_datasets
  url: https://github.com/kooksung/pathological_gait_datasets/archive/1244ccefe01b64e8d32dd0065e54fa445637d78e.tar.gz
  download_mb: 250
  files: 7200
  digest: e998bcbd53f00c7be2637e46a292f3c1e0852c7943e9e8caaddf896dda804f46
schreiber:
  summary: 18 adults x 2 speeds; 52 markers, 8 EMG channels, force plates and labelled events
  who: adults with no injury, in a marker laboratory (Schreiber and Moissenet 2019)
  limit: None of them had an injury.
  citation: >-
    C. Schreiber, F. Moissenet, "A multimodal dataset of human gait at different walking speeds
    established on injury-free adult participants", Scientific Data 6:111, 2019; data at
    doi:10.6084/m9.figshare.7734767
  terms: >-
    CC BY 4.0, as others quote it; we have not seen the publisher's page. This is a selection of
    the published trials, from a third party's copy.
  page: https://doi.org/10.6084/m9.figshare.7734767
  # With `members`, each file is downloaded on its own, and no other file belongs to the set.
  url: https://raw.githubusercontent.com/aaronsfox/zmp-opensim/45c579cab52865425a875d7c151eeff4795bc174/datasets/SchreiberMoissenet2019/data/{subject}/dynamic/{name}
  download_mb: 12
  files: 36
  digest: fe37e5a8f01c5b4ff4ef6c8749eb698a90999ec46ee46280ce1beeeece644c6e
  members: [
    2014001_C4_05.c3d, 2014001_C5_01.c3d, 2014004_C4_02.c3d, 2014004_C5_01.c3d, 2014007_C4_04.c3d,
    2014007_C5_04.c3d, 2014014_C4_05.c3d, 2014014_C5_04.c3d, 2014015_C4_04.c3d, 2014015_C5_03.c3d,
    2014019_C4_05.c3d, 2014019_C5_03.c3d, 2014022_C4_04.c3d, 2014022_C5_02.c3d, 2014025_C4_04.c3d,
    2014025_C5_02.c3d, 2014029_C4_05.c3d, 2014029_C5_05.c3d, 2014030_C4_03.c3d, 2014030_C5_02.c3d,
    2014031_C4_02.c3d, 2014031_C5_05.c3d, 2014048_C4_01.c3d, 2014048_C5_02.c3d, 2014050_C4_04.c3d,
    2014050_C5_05.c3d, 2015007_C4_03.c3d, 2015007_C5_03.c3d, 2015026_C4_04.c3d, 2015026_C5_03.c3d,
    2015032_C4_03.c3d, 2015032_C5_01.c3d, 2015035_C4_03.c3d, 2015035_C5_03.c3d, 2015043_C4_04.c3d,
    2015043_C5_05.c3d]
dsads:
  summary: 8 people x 5 walking activities x 60 segments of 5 s; IMUs on the torso, arms and legs
  who: healthy adults with worn sensors (Barshan and Altun)
  limit: The people were healthy, and their segments were recorded minutes apart.
  citation: >-
    B. Barshan, K. Altun, "Daily and Sports Activities", UCI Machine Learning Repository,
    doi:10.24432/C5C59F
  terms: >-
    CC BY 4.0, as others quote it; we have not seen the publisher's page. The download is a third
    party's copy, which we have not compared with the publisher's. Only the walking is kept.
  page: https://doi.org/10.24432/C5C59F
  url: https://github.com/MiguelBarrios/Sports-Activity-Classifier/archive/6e0467044664c6cf3038eb713c4e6a4f6f8e303e.tar.gz
  download_mb: 173
  files: 2400
  digest: bffb1fd7d30e62bec182b806963f537dacd9aaf3c7bc7d6a789da565338bda5c
voisard:
  summary: 19 healthy people, 110 walks with a turn; IMUs on the lower back and feet, and events
  who: healthy people with worn sensors (Voisard et al. 2023)
  limit: Its events were derived from the same sensors, and are no independent reference.
  citation: C. Voisard et al., Image Processing On Line, 2023, doi:10.5201/ipol.2023.497
  terms: >-
    The authors' repository is under AGPL-3.0, and states no separate terms for the data.
  page: https://github.com/CyrilVoisard/ipol_dataset_1
  url: https://github.com/CyrilVoisard/ipol_dataset_1/archive/b9f4bbb3758135b877acf1676da3e5bae527314b.tar.gz
  download_mb: 35
  files: 440
  digest: 8eb7116b9a2434898a0d19606afb2d5a307533b3cdd3de4f5c14a22f9bfd0896
gaitpdb:
  summary: 93 people with Parkinson's disease and 72 controls; two minutes on insoles with 16 force sensors
  who: older adults on insoles (PhysioNet)
  limit: The patients were already diagnosed, and at stages 2 to 3 of Hoehn and Yahr. No other disorder is represented.
  citation: >-
    J. M. Hausdorff, "Gait in Parkinson's Disease", version 1.0.0, PhysioNet, doi:10.13026/C24H3N
  terms: >-
    Open Data Commons Attribution 1.0, as others quote it; we have not seen the publisher's page.
    Only each person's usual walk is taken, which is 165 of the 306.
  page: https://doi.org/10.13026/C24H3N
  url: https://physionet.org/files/gaitpdb/1.0.0/{name}
  download_mb: 167
  files: 166
  digest: ae530ec6bb1cf950536444e0f28fb31cc2cc7a9143d7fbbc177220264ae6cf57
  members: [
    GaCo01_01.txt, GaCo02_01.txt, GaCo03_01.txt, GaCo04_01.txt, GaCo05_01.txt, GaCo06_01.txt,
    GaCo07_01.txt, GaCo08_01.txt, GaCo09_01.txt, GaCo10_01.txt, GaCo11_01.txt, GaCo12_01.txt,
    GaCo13_01.txt, GaCo14_01.txt, GaCo15_01.txt, GaCo16_01.txt, GaCo17_01.txt, GaCo22_01.txt,
    GaPt03_01.txt, GaPt04_01.txt, GaPt05_01.txt, GaPt06_01.txt, GaPt07_01.txt, GaPt08_01.txt,
    GaPt09_01.txt, GaPt12_01.txt, GaPt13_01.txt, GaPt14_01.txt, GaPt15_01.txt, GaPt16_01.txt,
    GaPt17_01.txt, GaPt18_01.txt, GaPt19_01.txt, GaPt20_01.txt, GaPt21_01.txt, GaPt22_01.txt,
    GaPt23_01.txt, GaPt24_01.txt, GaPt25_01.txt, GaPt26_01.txt, GaPt27_01.txt, GaPt28_01.txt,
    GaPt29_01.txt, GaPt30_01.txt, GaPt31_01.txt, GaPt32_01.txt, GaPt33_01.txt, JuCo01_01.txt,
    JuCo02_01.txt, JuCo03_01.txt, JuCo04_01.txt, JuCo05_01.txt, JuCo06_01.txt, JuCo07_01.txt,
    JuCo08_01.txt, JuCo09_01.txt, JuCo11_01.txt, JuCo12_01.txt, JuCo13_01.txt, JuCo14_01.txt,
    JuCo15_01.txt, JuCo16_01.txt, JuCo17_01.txt, JuCo18_01.txt, JuCo19_01.txt, JuCo20_01.txt,
    JuCo21_01.txt, JuCo22_01.txt, JuCo23_01.txt, JuCo24_01.txt, JuCo25_01.txt, JuCo26_01.txt,
    JuPt01_01.txt, JuPt02_01.txt, JuPt03_01.txt, JuPt04_01.txt, JuPt05_01.txt, JuPt06_01.txt,
    JuPt07_01.txt, JuPt08_01.txt, JuPt09_01.txt, JuPt10_01.txt, JuPt11_01.txt, JuPt12_01.txt,
    JuPt13_01.txt, JuPt14_01.txt, JuPt15_01.txt, JuPt16_01.txt, JuPt17_01.txt, JuPt18_01.txt,
    JuPt19_01.txt, JuPt20_01.txt, JuPt21_01.txt, JuPt22_01.txt, JuPt23_01.txt, JuPt24_01.txt,
    JuPt25_01.txt, JuPt26_01.txt, JuPt27_01.txt, JuPt28_01.txt, JuPt29_01.txt, SiCo01_01.txt,
    SiCo03_01.txt, SiCo04_01.txt, SiCo05_01.txt, SiCo06_01.txt, SiCo07_01.txt, SiCo08_01.txt,
    SiCo09_01.txt, SiCo10_01.txt, SiCo11_01.txt, SiCo12_01.txt, SiCo13_01.txt, SiCo14_01.txt,
    SiCo15_01.txt, SiCo16_01.txt, SiCo17_01.txt, SiCo18_01.txt, SiCo19_01.txt, SiCo20_01.txt,
    SiCo21_01.txt, SiCo22_01.txt, SiCo23_01.txt, SiCo24_01.txt, SiCo25_01.txt, SiCo26_01.txt,
    SiCo27_01.txt, SiCo28_01.txt, SiCo29_01.txt, SiCo30_01.txt, SiPt02_01.txt, SiPt04_01.txt,
    SiPt05_01.txt, SiPt07_01.txt, SiPt08_01.txt, SiPt09_01.txt, SiPt10_01.txt, SiPt12_01.txt,
    SiPt13_01.txt, SiPt14_01.txt, SiPt15_01.txt, SiPt16_01.txt, SiPt17_01.txt, SiPt18_01.txt,
    SiPt19_01.txt, SiPt20_01.txt, SiPt21_01.txt, SiPt22_01.txt, SiPt23_01.txt, SiPt24_01.txt,
    SiPt25_01.txt, SiPt27_01.txt, SiPt28_01.txt, SiPt29_01.txt, SiPt30_01.txt, SiPt31_01.txt,
    SiPt32_01.txt, SiPt33_01.txt, SiPt34_01.txt, SiPt35_01.txt, SiPt36_01.txt, SiPt37_01.txt,
    SiPt38_01.txt, SiPt39_01.txt, SiPt40_01.txt, demographics.txt]
slijepcevic:
  summary: 132 orthopaedic patients and 62 controls x 5 trials; ground reaction force over the stance
  who: adults on force plates (Slijepcevic et al. 2021)
  limit: The patients were already diagnosed. Their affected foot is given first, which needs that diagnosis.
  citation: >-
    D. Slijepcevic et al., "Explaining Machine Learning Models for Clinical Gait Analysis", ACM
    Transactions on Computing for Healthcare, 2021, doi:10.1145/3474121
  terms: >-
    The licence in the authors' repository says that it is free for academic use only.
  page: https://github.com/sebastian-lapuschkin/explaining-deep-clinical-gait-classification
  url: https://raw.githubusercontent.com/sebastian-lapuschkin/explaining-deep-clinical-gait-classification/e559dfba775f83abdd343d535dd1639c41478658/python/data/{name}
  download_mb: 6
  files: 3
  digest: afd33aca15a0186fd37074fffeb8c8e80b6c28c73605b27f12eb56fbf35632c2
  members: [
    2021_acm_small_dataset_v3_aff-unaff-nonorm_1-2_.mat,
    2021_acm_small_dataset_v3_aff-unaff-nonorm_2-3-4_.mat,
    2021_acm_small_dataset_v3_subset_velocity_matched_aff-unaff-nonorm_1-3_.mat]
