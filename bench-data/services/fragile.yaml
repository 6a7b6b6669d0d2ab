description: Services of the team "payments" with fewer than 2 replicas
facts: staging
target: service
positive: [billing]
negative: [ledger, search]
