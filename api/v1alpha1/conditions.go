package v1alpha1

// Condition types, as kstatus reads them. Reconciling and Stalled are present only while true.
const (
	// ConditionReady is true unless Reconciling or Stalled is.
	ConditionReady = "Ready"
	// ConditionReconciling means that an Experiment is running, or that a failed write is being tried again.
	ConditionReconciling = "Reconciling"
	// ConditionStalled means that an input must change first. The message says which, and how.
	ConditionStalled = "Stalled"
	// ConditionComplete is true once an Experiment has all its results.
	ConditionComplete = "Complete"
)

// Reasons for Ready to be true.
const (
	// ReasonDecided means that the policy's current period has its decision.
	ReasonDecided = "Decided"
	// ReasonForecastEnding is ReasonDecided, with a forecast that ends inside the horizon.
	ReasonForecastEnding = "ForecastEnding"
	// ReasonAwaitingStock means that the policy lacks only its first reading.
	ReasonAwaitingStock = "AwaitingStock"
	// ReasonSuspended means that spec.suspend is set.
	ReasonSuspended = "Suspended"
	// ReasonValid means that the forecast is used as written.
	ReasonValid = "Valid"
	// ReasonNegativeValuesClipped means that the forecast is used with its negative values as zero.
	ReasonNegativeValuesClipped = "NegativeValuesClipped"
	// ReasonCompleted means that the Experiment has all its results.
	ReasonCompleted = "Completed"
)

// Reasons for Reconciling.
const (
	ReasonRetrying = "Retrying"
	ReasonRunning  = "Running"
)

// Reasons for Stalled. Each kind's page under docs/ gives the mend for each.
const (
	ReasonInvalidSpec         = "InvalidSpec"
	ReasonUnknownTimeZone     = "UnknownTimeZone"
	ReasonForecastNotFound    = "ForecastNotFound"
	ReasonForecastInvalid     = "ForecastInvalid"
	ReasonForecastNotStarted  = "ForecastNotStarted"
	ReasonForecastExhausted   = "ForecastExhausted"
	ReasonPeriodMismatch      = "PeriodMismatch"
	ReasonHorizonTooShort     = "HorizonTooShort"
	ReasonStockMissing        = "StockMissing"
	ReasonStockStale          = "StockStale"
	ReasonStockInFuture       = "StockInFuture"
	ReasonOpeningBalanceSpent = "OpeningBalanceSpent"
	ReasonLimitExceeded       = "LimitExceeded"
	ReasonOrderNameTaken      = "OrderNameTaken"
	ReasonMethodRefused       = "MethodRefused"
	ReasonNoWorkerImage       = "NoWorkerImage"
	ReasonWorkerFailed        = "WorkerFailed"
	ReasonImagePullFailed     = "ImagePullFailed"
	ReasonWorkerNotAdmitted   = "WorkerNotAdmitted"
	ReasonWorkerNotScheduled  = "WorkerNotScheduled"
)
