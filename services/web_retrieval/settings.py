"""The settings of web_retrieval."""

from ipaddress import IPv4Network, IPv6Network, ip_network

from pydantic import Field, ValidationInfo, field_validator

from shared.settings import HttpAddress, ProviderSettings, TrustSettings, split_list


class WebSettings(ProviderSettings, TrustSettings, frozen=True):
    brave_url: HttpAddress = "https://api.search.brave.com/res/v1/web/search"
    web_contact: str = Field("", pattern=r"^[ -~]*$")
    web_allow: str = ""
    web_seconds: float = Field(8, gt=0, le=50)
    web_requests_per_second: float = Field(3, gt=0, le=10_000)
    web_cache_seconds: int = Field(3600, ge=0)

    @field_validator("web_contact")
    @classmethod
    def _check_contact(cls, contact: str, given: ValidationInfo) -> str:
        if given.data.get("mediawiki_url") and not contact:
            raise ValueError("a wiki needs an e-mail address or URL at which to reach you")
        return contact

    @field_validator("web_allow")
    @classmethod
    def _check_networks(cls, text: str) -> str:
        _networks(text)
        return text

    @property
    def allowed_networks(self) -> list[IPv4Network | IPv6Network]:
        return _networks(self.web_allow)


def _networks(text: str) -> list[IPv4Network | IPv6Network]:
    return [ip_network(part, strict=False) for part in split_list(text)]
