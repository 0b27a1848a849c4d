# Resources as users have them stored. Every later version must open this file
# whole, so add to it for new fields and never edit what is here.
apiVersion: restock.dev/v1alpha1
kind: DemandForecast
metadata: {name: widget, namespace: default, generation: 1}
spec:
  start: "2026-01-05"
  period: 1d
  afterEnd: Repeat
  distribution: {type: NegativeBinomial, means: [15, 30.5], stdDevs: [5, 9], autocorrelation: 0.4}
status:
  observedGeneration: 1
  coverage: {from: "2026-01-05", until: "2026-01-07", periods: 2}
---
apiVersion: restock.dev/v1alpha1
kind: ReplenishmentOrder
metadata: {name: widget-1d-20260104, namespace: default, generation: 3}
spec:
  policyName: widget
  sku: WID/001
  quantity: 78
  decidedAt: "2026-01-04T05:00:00Z"
  due: "2026-01-06T05:00:00Z"
  state: Received
  receivedAt: "2026-01-05T04:00:00Z"
  receivedQuantity: 50
---
apiVersion: restock.dev/v1alpha1
kind: InventoryPolicy
metadata:
  annotations:
    reconcile.fluxcd.io/requestedAt: now
    restock.dev/review: once
  generation: 1
  name: widget
  namespace: default
spec:
  costs:
    holding: 0.25
    setup: 64
    shortage: 9
  forecastRef:
    name: widget
  horizon: 20
  leadTime: 2d
  maxStockAge: 3d
  method: Champion
  orderTracking: Assumed
  reviewOffset: 6h
  reviewPeriod: 1d
  samples: 1000
  seed: 3
  sku: WID/001
  stock:
    inbound:
    - due: "2026-01-07T08:00:00Z"
      orderName: widget-1d-20260104
      quantity: 4
    onHand: 12
  timeZone: Europe/Berlin
status:
  conditions:
  - lastTransitionTime: "2026-01-05T05:00:00Z"
    message: 'widget-1d-20260105: order 127'
    observedGeneration: 1
    reason: Decided
    status: "True"
    type: Ready
  decision:
    decidedAt: "2026-01-05T05:00:00Z"
    due: "2026-01-07T05:00:00Z"
    id: widget-1d-20260105
    inputs:
      asOf: "2026-01-05T05:00:00Z"
      demandSinceReading: 0
      forecastGeneration: 1
      forecastName: widget
      onHand: 12
      paths: 1000
      planPeriods: 20
      planStart: "2026-01-04T23:00:00Z"
      policyGeneration: 1
      receipts:
      - at: "2026-01-07T08:00:00Z"
        orderName: widget-1d-20260104
        quantity: 4
    interval:
      high: 129
      low: 124
    inventoryPosition: 16
    method: Champion
    orderName: widget-1d-20260105
    orderProbability: 1
    quantity: 127
  lastHandledReconcileAt: now
  lastHandledReview: once
  missedReviews: 0
  nextReviewTime: "2026-01-06T05:00:00Z"
  observedGeneration: 1
  openingBalance:
    onHand: 12
    seenAt: "2026-01-05T05:00:00Z"
  sku: WID/001
  stockSeen: true
---
apiVersion: restock.dev/v1alpha1
kind: Experiment
metadata:
  generation: 1
  name: trial
  namespace: default
spec:
  cases:
  - costs:
      holding: 1
      setup: 64
      shortage: 9
    demand:
      autocorrelation: 0.1
      cv: 0.2
      meanChoices:
      - 20
      - 30
      type: Normal
    endOfLife: true
    horizon: 4
    initialStock: 9
    leadTime: 1
    name: a
  instances: 2
  methods:
  - ReorderPoint
  - Champion
  parallelism: 4
  periods: 3
  samples: 5
  seed: 0
  type: Comparison
status:
  completedInstances: 2
  completionTime: "2026-12-21T07:29:33Z"
  conditions:
  - lastTransitionTime: "2026-12-21T07:29:33Z"
    message: every case has its result
    observedGeneration: 1
    reason: Completed
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-21T07:29:33Z"
    message: every case has its result
    observedGeneration: 1
    reason: Completed
    status: "True"
    type: Complete
  observedGeneration: 1
  results:
  - case: a
    methods:
    - fillRate: 0.811965812
      holdingCost: 74.5
      improvement: 0
      improvementInterval:
        high: 0
        low: 0
      instanceCosts:
      - 240
      - 235
      meanCost: 237.5
      meanCostInterval:
        high: 269.265512
        low: 205.734488
      meanOrders: 1
      method: ReorderPoint
      secondsPerDecision: 3.19e-05
      setupCost: 64
      shortageCost: 99
      trace:
        orders:
        - 75
        - 0
        - 0
        stock:
        - -11
        - 48
        - 29
      winRate: 0
    - fillRate: 0.811965812
      holdingCost: 48.5
      improvement: -0.0252631579
      improvementInterval:
        high: 1.46935257
        low: -1.51987889
      instanceCosts:
      - 274
      - 213
      meanCost: 243.5
      meanCostInterval:
        high: 631.039244
        low: -144.039244
      meanOrders: 1.5
      method: Champion
      secondsPerDecision: 6.51e-06
      setupCost: 96
      shortageCost: 99
      trace:
        orders:
        - 55
        - 10
        - 0
        stock:
        - -11
        - 28
        - 19
      winRate: 0.5
  startTime: "2026-12-21T07:29:33Z"
  totalInstances: 2
