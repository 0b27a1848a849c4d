package v1alpha1

// Condition types, as kstatus reads them. Reconciling and Stalled are present only while true.
const (
	// ConditionReady is true unless one of the other two is.
	ConditionReady = "Ready"
	// ConditionReconciling means that a write failed and is being tried again.
	ConditionReconciling = "Reconciling"
	// ConditionStalled means that an input must change first. The message says which, and how.
	ConditionStalled = "Stalled"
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
)

// ReasonRetrying is the reason for Reconciling.
const ReasonRetrying = "Retrying"

// Reasons for Stalled. docs/inventorypolicy.md gives the mend for each.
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
)
