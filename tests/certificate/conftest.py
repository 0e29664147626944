import pytest
from metricdim._certificate.checker.claim import INSTALL, veripb


@pytest.fixture(scope="session")
def with_veripb():
    if veripb() is None:
        pytest.skip(f"proofs were not checked, for want of VeriPB: {INSTALL}")


@pytest.fixture
def without_veripb(monkeypatch):
    monkeypatch.setattr("metricdim._certificate.checker.claim.veripb", lambda: None)
