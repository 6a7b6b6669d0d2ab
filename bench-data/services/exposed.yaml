description: Advisories that affect a public service, or a service that it calls
facts: staging
target: exposed
positive:
  - [storefront, ADV-4]
  - [storefront, ADV-1]
  - [partner-api, ADV-2]
