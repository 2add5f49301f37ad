# Bonetto et al., arXiv:1911.08608: section III and Table IV. Accuracy in percent, on a tenth of one
# person's shuffled cycles, of which half are anomalous.
accuracy: {seq2seq-cnn: 100.0, svm: 98.08, prediction-error: 91.3}
